import type { RawFix } from './context';

export interface Line {
  name: string;
  fixes: RawFix[];
}

/** Joins each line that starts where the one before it ends, as do the pieces of a coloured path. */
export function chainLines(lines: Line[]): Line[] {
  const chains: Line[] = [];
  for (const { name, fixes } of lines) {
    const chain = chains.at(-1);
    const end = chain?.fixes.at(-1);
    if (chain && end?.latDeg === fixes[0].latDeg && end.lonDeg === fixes[0].lonDeg) {
      for (const fix of fixes.slice(1)) chain.fixes.push(fix);
    } else {
      chains.push({ name, fixes: [...fixes] });
    }
  }
  return chains;
}
