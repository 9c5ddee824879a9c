import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { InputError } from '../errors';
import { parseInput } from '../fields';
import { checkNesting, decodeText } from '../text';
import { scenarioSchema, type Scenario } from './scenario';

/** Reads JSON as people edit it: comments and trailing commas are allowed. */
export function readScenario(bytes: Uint8Array, fileName: string): Scenario {
  const text = decodeText(bytes, fileName);
  const errors: ParseError[] = [];
  checkNesting(text, fileName);
  const data: unknown = parse(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) throw syntaxError(text, errors[0], fileName);
  return parseInput(scenarioSchema, data, fileName);
}

export function writeScenario(scenario: Scenario): string {
  return `${JSON.stringify(scenario, null, 2)}\n`;
}

function syntaxError(text: string, { error, offset }: ParseError, fileName: string): InputError {
  const line = text.slice(0, offset).split(/\r\n|\r|\n/).length;
  const problem = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
  return new InputError(
    `${fileName}, line ${line}: not valid JSON (${problem.toLowerCase()}). ` +
      '"pelorus scenarios new-york-chicago" prints a scenario to start from.',
  );
}

const LONGEST_FILE_STEM = 60;

/**
 * A file name made of the words of the scenario's name, in any script, which every file system
 * takes.
 */
export function scenarioFileName({ name }: Pick<Scenario, 'name'>): string {
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['scenario'];
  return `${Array.from(words.join('-')).slice(0, LONGEST_FILE_STEM).join('')}.json`;
}
