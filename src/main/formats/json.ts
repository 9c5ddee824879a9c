/** Writes JSON as the commands print it: indented, with a column as a list and NaN as null. */
export function jsonText(result: unknown): string {
  return JSON.stringify(result, columnsAsArrays, 2);
}

function columnsAsArrays(_key: string, value: unknown): unknown {
  return value instanceof Float64Array ? [...value] : value;
}
