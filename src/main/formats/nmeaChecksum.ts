/**
 * The checksum is the exclusive or of the characters between a sentence's "$" and its "*", in
 * hexadecimal.
 */
export function nmeaChecksum(body: string): string {
  let checksum = 0;
  for (let i = 0; i < body.length; i++) checksum ^= body.charCodeAt(i);
  return checksum.toString(16).toUpperCase().padStart(2, '0');
}
