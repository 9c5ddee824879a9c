/** The commands that change an archived run: `add` and `edit`. */
import { InputError } from '@shared/errors';
import { parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { annotationChangesSchema, type AnnotationChanges } from '@shared/run/annotations';
import type { RunSummary } from '@shared/run/summary';
import type { SolutionEdit } from '../analysis/editRun';
import { readInputFile } from '../service/inputs';
import type { AdditionRequest } from '../service/solutions';
import type { CommandContext } from './context';
import { refuseTrackOptions } from './files';
import { collect, once, RUN_ARGUMENT } from './options';
import { compute } from './runCommands';
import { formatRun } from './runText';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

interface AddFlags extends TrackFlags {
  filter?: string[];
  solution?: string[];
  name?: string;
}

interface EditFlags {
  name?: string;
  tag?: string[];
  addTag?: string[];
  removeTag?: string[];
  notes?: string;
  solution?: string;
  rename?: string;
  removeSolution?: string[];
  reference?: string;
}

export function addEditCommands(context: CommandContext): void {
  const { program } = context;
  const add = program
    .command('add')
    .description('add solutions to an archived run: more filters, or another program’s results')
    .argument(...RUN_ARGUMENT)
    .option('--filter <F>', 'as for run; repeatable', collect)
    .option(
      '--solution <FILE>',
      'an RTKLIB .pos file, or any track with times; repeatable',
      collect,
    )
    .option('--name <TEXT>', 'the name of that solution (default: the file’s)');
  withTrackFlags(add).action(async (id: number, flags: AddFlags) => {
    const request = additionOf(flags);
    const plan = await context.withArchive((service) =>
      service.solutions.planAddition(id, request),
    );
    await compute(
      context,
      (service, supervision) => service.solutions.add(plan, supervision),
      plan.files.length,
    );
  });

  program
    .command('edit')
    .description('change a run’s name, tags, notes, solutions or reference')
    .argument(...RUN_ARGUMENT)
    .option('--name <TEXT>', 'the new name of the run')
    .option('--tag <TEXT>', 'replaces the tags; repeatable, and "" leaves none', collect)
    .option('--add-tag <TEXT>', 'adds a tag, and keeps the others; repeatable', collect)
    .option('--remove-tag <TEXT>', 'removes a tag, and keeps the others; repeatable', collect)
    .option('--notes <TEXT>', 'replaces the notes')
    .option('--solution <NAME>', 'the imported solution to rename', once('--solution'))
    .option('--rename <TEXT>', 'the new name of that solution', once('--rename'))
    .option('--remove-solution <NAME>', 'removes a solution for good; repeatable', collect)
    .option(
      '--reference <NAME>',
      'the solution to measure errors from, or "truth" for the run’s own',
    )
    .action((id: number, flags: EditFlags) => edit(context, id, flags));
}

function additionOf(flags: AddFlags): AdditionRequest {
  const { filter: filters, solution: paths = [], name } = flags;
  if (!filters && paths.length === 0) {
    throw new InputError('add needs --filter F or --solution FILE');
  }
  if (name !== undefined && paths.length !== 1) {
    throw new InputError('--name names an imported solution, so give it with one --solution FILE');
  }
  const options = trackOptionsOf(flags);
  if (paths.length === 0) refuseTrackOptions(options, 'a filter');
  const files = paths.map((fileName) => {
    return { fileName, bytes: readInputFile(fileName, LIMITS.dataFileBytes), options, name };
  });
  return { filters, files };
}

async function edit(context: CommandContext, id: number, flags: EditFlags): Promise<void> {
  const edits = solutionEditsOf(flags);
  const changes = annotationChangesOf(flags);
  if (edits.length === 0 && !changes) {
    throw new InputError(
      'edit needs --name, --tag or --notes, or else --add-tag, --remove-tag, --rename, --remove-solution or --reference',
    );
  }
  const summary = await context.withArchive((service): Promise<RunSummary> => {
    if (edits.length > 0) return service.solutions.edit(id, edits, changes);
    return service.runs.annotate(id, changes ?? {});
  });
  // A new reference changes every error, so the measures are printed again.
  context.print(summary, (run) => (edits.length > 0 ? formatRun(run) : `Changed run ${id}.`));
}

/** Removing comes first, so that a name which it frees can be taken, and the reference comes last. */
function solutionEditsOf(flags: EditFlags): SolutionEdit[] {
  const { solution, rename, removeSolution = [], reference } = flags;
  const edits = [...new Set(removeSolution)].map((name): SolutionEdit => ({
    kind: 'remove',
    name,
  }));
  if (solution !== undefined && rename !== undefined) {
    edits.push({ kind: 'rename', name: solution, newName: rename });
  } else if (solution !== undefined || rename !== undefined) {
    throw new InputError('to rename a solution, give both --solution NAME and --rename TEXT');
  }
  if (reference !== undefined) edits.push({ kind: 'reference', name: reference });
  return edits;
}

function annotationChangesOf(flags: EditFlags): AnnotationChanges | undefined {
  const { name, notes, tag, addTag, removeTag } = flags;
  if ([name, notes, tag, addTag, removeTag].every((each) => each === undefined)) return undefined;
  const changes: AnnotationChanges = { name, notes, tags: tag?.filter((each) => each !== '') };
  if (addTag ?? removeTag) {
    if (tag) {
      throw new InputError(
        '--tag replaces all the tags, so give it without --add-tag and --remove-tag',
      );
    }
    // The merge adds the tags that are not in `previous`, and removes those that are only there.
    changes.tags = addTag ?? [];
    changes.previous = { tags: removeTag ?? [] };
  }
  return parseInput(annotationChangesSchema, changes, 'run');
}
