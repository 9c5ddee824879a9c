/** A close view is painted at every seek, and must not walk the whole of a long track. */
import type { Viewport } from './viewport';
import { boxAround, type WorldBox, type WorldLine } from './world';

const BLOCK_POINTS = 256;

export interface Span {
  first: number;
  last: number;
}

/** It shares its last point with the next block, so that every segment is within one. */
interface Block extends Span {
  box: WorldBox;
}

const knownBlocks = new WeakMap<WorldLine, Block[]>();

function blocksOf(line: WorldLine): Block[] {
  const known = knownBlocks.get(line);
  if (known) return known;
  const blocks: Block[] = [];
  for (let first = 0; first < line.x.length; first += BLOCK_POINTS) {
    const last = Math.min(first + BLOCK_POINTS, line.x.length - 1);
    blocks.push({ first, last, box: boxAround(line, first, last) });
  }
  knownBlocks.set(line, blocks);
  return blocks;
}

/** Spans of points, in order, that hold all of the line that is in the view or within a margin of it. */
export function spansInSight(viewport: Viewport, line: WorldLine, marginPx: number): Span[] {
  const spans: Span[] = [];
  for (const { first, last, box } of blocksOf(line)) {
    if (!viewport.overlaps(box, marginPx)) continue;
    const previous = spans.at(-1);
    if (previous?.last === first) previous.last = last;
    else spans.push({ first, last });
  }
  return spans;
}
