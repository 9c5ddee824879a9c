import { fileURLToPath } from 'node:url';

/** Files as format version 1 wrote them. They never change. */
export const fixture = (name: string) =>
  fileURLToPath(new URL(`../fixtures/version-1/${name}`, import.meta.url));
