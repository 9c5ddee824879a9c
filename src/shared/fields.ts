/** A field is declared once. Its validation, its error message and its help follow from that. */
import * as z from 'zod';
import { InputError, quote } from './errors';
import { LIMITS } from './limits';

// Compiling validators would need `eval`, which the page's policy forbids.
z.config({ jitless: true });

type Range = readonly [min: number, max: number];

export function rangeRule(unit: string, [min, max]: Range): string {
  return `must be a number from ${min} to ${max}${unit && ` (${unit})`}`;
}

export function requiredQuantity(
  unit: string,
  [min, max]: Range,
  description: string,
): z.ZodNumber {
  const error = rangeRule(unit, [min, max]);
  return z.number({ error }).min(min).max(max).meta({ unit, description });
}

export function quantity(
  defaultValue: number,
  unit: string,
  range: Range,
  description: string,
): z.ZodDefault<z.ZodNumber> {
  return requiredQuantity(unit, range, description).default(defaultValue);
}

export function wholeQuantity(
  defaultValue: number,
  [min, max]: Range,
  description: string,
): z.ZodDefault<z.ZodInt> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.int({ error }).min(min).max(max).meta({ description }).default(defaultValue);
}

/** Declares a field that is one of a few words, of which the first is the default. */
export function choice<const Word extends string>(
  words: readonly [Word, ...Word[]],
  description: string,
): z.ZodDefault<z.ZodEnum<{ [Each in Word]: Each }>> {
  const error = `must be one of ${words.join(', ')}`;
  return z.enum(words, { error }).meta({ description }).default(words[0]);
}

/** Declares a quantity that can also be given as a word. */
export function quantityOr<const Word extends string>(
  word: Word,
  ...[defaultValue, unit, range, description]: Parameters<typeof quantity>
): z.ZodType<number | Word> {
  const error = `${rangeRule(unit, range)}, or ${word}`;
  const [min, max] = range;
  return z
    .union([z.number({ error }).min(min).max(max), z.literal(word)], { error })
    .meta({ unit, description, minimum: min, maximum: max, word })
    .default(defaultValue);
}

/** A field means something only while the choice named `choice` is one of `words`. */
export interface Condition {
  choice: string;
  words: string[];
}

export function onlyWhen<Schema extends z.ZodType>(only: Condition, schema: Schema): Schema {
  return schema.meta({ ...schema.meta(), only });
}

/**
 * Declares an object that refuses unknown keys, so that a misspelt field is never silently ignored.
 */
export function group<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  const names = Object.keys(shape).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has no field ${quote(issue.keys[0])}; its fields are ${names}`
        : `must be an object with the fields ${names}`,
  });
}

export function list<Item extends z.ZodType>(
  item: Item,
  [min, max]: Range,
  itemsName: string,
): z.ZodArray<Item> {
  const error = `must be a list of ${min} to ${max} ${itemsName}`;
  return z.array(item, { error }).min(min).max(max);
}

export function lineSchema(longest: number): z.ZodString {
  const error = `must be one line of 1 to ${longest} characters`;
  return z
    .string({ error })
    .trim()
    .min(1)
    .max(longest)
    .regex(/^\P{Cc}*$/u);
}

export function textSchema(longest: number): z.ZodString {
  const error = `must be text of at most ${longest} characters, with no control codes`;
  return z
    .string({ error })
    .max(longest)
    .regex(/^[\P{Cc}\t\r\n]*$/u);
}

export const nameSchema = lineSchema(LIMITS.nameLength);

export const seedSchema = z
  .int({ error: `must be a whole number from 0 to ${LIMITS.seed}` })
  .min(0)
  .max(LIMITS.seed);

export const workersSchema = z
  .int({ error: `must be a whole number from 1 to ${LIMITS.workers}` })
  .min(1)
  .max(LIMITS.workers);

/** Validates `input`, or throws an InputError about `subject` that names the first wrong field. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  subject: string,
): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;

  // A misspelt key explains the "missing" one that comes with it, so it goes first.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const field = issue.path.length > 0 ? `${subject}: ${issue.path.join('.')}` : subject;
  const showsInput = issue.code !== 'unrecognized_keys' && issue.code !== 'custom';
  const got = showsInput ? `; got ${quote(issue.input)}` : '';
  throw new InputError(`${field} ${issue.message}${got}`);
}

export interface FieldInfo {
  /** The keys are joined by dots, with N for the index in a list. */
  path: string;
  description: string;
  unit: string;
  min: number;
  max: number;
  default: number | null;
  /** This word is accepted in place of a number. */
  word?: string;
  only?: Condition;
}

export interface ChoiceInfo {
  path: string;
  description: string;
  words: string[];
  default: string;
}

/** The fields of a group that are declared with `choice`. */
export function describeChoices(schema: z.ZodType): ChoiceInfo[] {
  const { properties = {} } = z.toJSONSchema(schema, { io: 'input' });
  return Object.entries(properties).flatMap(([path, node]) => {
    if (typeof node === 'boolean' || !node.enum) return [];
    const words = node.enum.map(String);
    return [{ path, description: node.description ?? '', words, default: String(node.default) }];
  });
}

/** The numeric fields of a schema, for help texts and forms. */
export function describeFields(schema: z.ZodType): FieldInfo[] {
  return numericLeaves(z.toJSONSchema(schema, { io: 'input' }), []);
}

function numericLeaves(node: z.core.JSONSchema._JSONSchema, path: string[]): FieldInfo[] {
  if (typeof node === 'boolean') return [];
  if (node.properties) {
    const children = Object.entries(node.properties);
    return children.flatMap(([key, child]) => numericLeaves(child, [...path, key]));
  }
  // Of a union, forms edit the first kind, which is the one that people type.
  if (node.oneOf) return numericLeaves(node.oneOf[0], path);
  if (node.items) {
    return [node.items].flat().flatMap((item) => numericLeaves(item, [...path, 'N']));
  }
  if (node.minimum === undefined || node.maximum === undefined) return [];
  return [
    {
      path: path.join('.'),
      description: node.description ?? '',
      unit: typeof node.unit === 'string' ? node.unit : '',
      min: node.minimum,
      max: node.maximum,
      default: typeof node.default === 'number' ? node.default : null,
      word: node.word as string | undefined,
      only: node.only as Condition | undefined,
    },
  ];
}
