/** The user's input is at fault. The message names the field or file, and what it accepts. */
export class InputError extends Error {}

/** The input is well formed, but names something that does not exist. */
export class NotFoundError extends InputError {}

/** The change was made to a value that someone else has changed since. */
export class ConflictError extends InputError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const LONGEST_QUOTE = 40;

/** A user's value as a message shows it: short, on one line, with control characters escaped. */
export function quote(value: unknown): string {
  if (value === undefined) return 'nothing';
  const text = typeof value === 'number' ? String(value) : JSON.stringify(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}
