import type { FilterCatalog, ScenarioInfo } from '@shared/api';
import { describeFields, type ChoiceInfo, type FieldInfo } from '@shared/fields';
import { scenarioSchema } from '@shared/scenario/scenario';
import { writeScenario } from '@shared/scenario/scenarioFile';
import { filterCatalog } from '../filters/catalog';
import { builtInScenario, scenarioCatalog } from '../service/scenarios';
import type { CommandContext } from './context';
import { formatTable, indent } from './terminal';

/** A choice of more words than this is cut short, or the table would be too wide. */
const MAX_WORDS = 4;

export function addCatalogCommands(context: CommandContext): void {
  context.program
    .command('scenarios')
    .description('list the built-in scenarios, or print one as a file to edit')
    .argument('[NAME]', 'the scenario to print')
    .option('--fields', 'list every numeric field, with its unit, default and range')
    .action((name: string | undefined, flags: { fields?: boolean }) => {
      const scenario = name === undefined ? undefined : builtInScenario(name);
      if (flags.fields) context.print(describeFields(scenarioSchema), formatFields);
      else if (scenario) process.stdout.write(writeScenario(scenario));
      else context.print(scenarioCatalog(), formatScenarios);
    });

  context.program
    .command('filters')
    .description('list the filter presets, and the families with their parameters')
    .action(() => context.print(filterCatalog(), formatFilters));
}

function formatScenarios(scenarios: ScenarioInfo[]): string {
  return formatTable(scenarios.map(({ name, description }) => [name, description]));
}

function formatFields(fields: FieldInfo[], choices: ChoiceInfo[] = []): string {
  const choiceRows = choices.map((choice) => [
    choice.path,
    choice.default,
    '',
    choice.words.length > MAX_WORDS ? `${choice.words[0]}, …` : choice.words.join(', '),
    choice.description,
  ]);
  const fieldRows = fields.map(({ word, only, ...field }) => [
    field.path,
    String(field.default ?? ''),
    field.unit,
    `${field.min} to ${field.max}${word ? `, ${word}` : ''}`,
    field.description + (only ? ` (${only.choice} ${only.words.join(', ')})` : ''),
  ]);
  return formatTable([
    ['name', 'default', 'unit', 'range', 'meaning'],
    ...choiceRows,
    ...fieldRows,
  ]);
}

function formatFilters({ presets, families }: FilterCatalog): string {
  const presetRows = presets.map(({ name, filter, description }) => [name, filter, description]);
  const familySections = families.map(
    ({ name, description, parameters, choices }) =>
      `${name}: ${description}\n${indent(formatFields(parameters, choices))}`,
  );
  return [`Presets\n${indent(formatTable(presetRows))}`, ...familySections].join('\n\n');
}
