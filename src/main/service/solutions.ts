import { InputError } from '@shared/errors';
import type { AnnotationChanges } from '@shared/run/annotations';
import type { RunSummary } from '@shared/run/summary';
import {
  checkAddedFilters,
  defaultSolutionName,
  parseSolutionName,
  type SolutionEdit,
} from '../analysis/editRun';
import type { FileInput } from '../formats/readFile';
import type { Supervision } from '../jobs/task';
import type { AdditionInput } from '../jobs/work';
import type { Backend } from './backend';
import { checkFilters } from './runPlan';

export interface AdditionRequest {
  filters?: readonly string[];
  /** Each holds another program's solution. One that is given no name takes that of its file. */
  files?: (FileInput & { name?: string })[];
}

export interface AdditionPlan extends AdditionInput {
  id: number;
}

/** Changes the solutions of an archived run. Its measures follow each change. */
export class Solutions {
  constructor(private readonly backend: Backend) {}

  /** Checks the filters and settles the names, before any work starts. */
  async planAddition(id: number, request: AdditionRequest): Promise<AdditionPlan> {
    const filters = request.filters ? checkFilters(request.filters) : [];
    const summary = await this.backend.archive.list('summary', id);
    checkAddedFilters(summary, filters);

    const takenNames = [...summary.solutions.map(({ filter }) => filter), ...filters];
    const files = (request.files ?? []).map((file) => {
      if (file.name !== undefined && filters.includes(file.name.trim())) {
        throw new InputError(`a solution and a filter cannot both be named ${file.name.trim()}`);
      }
      const name =
        file.name === undefined
          ? defaultSolutionName(file.fileName, takenNames)
          : parseSolutionName(file.name, takenNames);
      takenNames.push(name);
      return { ...file, name, hasDefaultName: file.name === undefined };
    });
    return { id, filters, files };
  }

  /** Adds all of the plan's solutions, or none. They come last in the run, with the filters first. */
  async add({ id, filters, files }: AdditionPlan, supervision: Supervision): Promise<RunSummary> {
    const { backend } = this;
    const { archive, workers } = backend;
    const performer = filters.length > 0 ? workers.runs : workers.files;
    const addition = await backend.compute(async () => {
      const packed = await archive.load('packedRun', id, supervision);
      return performer.perform('addSolutions', { packed, filters, files }, supervision);
    }, supervision);
    return backend.saved(archive.write('addSolutions', addition, supervision));
  }

  /**
   * Makes all of the edits in one transaction, or none. Any `changes` to the annotations follow
   * them.
   */
  edit(id: number, edits: SolutionEdit[], changes?: AnnotationChanges): Promise<RunSummary> {
    return this.backend.saved(this.backend.archive.write('editSolutions', { id, edits, changes }));
  }
}
