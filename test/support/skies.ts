import { skyOfReport } from '@shared/fileReport';
import { WGS_84 } from '@shared/geodesy/earth';
import { satellitesOf } from '../../src/main/gnss/skyTable';
import { read } from './trackFiles';

export const skyOf = (content: string | Uint8Array) => skyOfReport(read(content), 'sky');

/** Gives the positions of a sky file's healthy satellites, keyed by id. */
export function positionsAt(content: string | Uint8Array, startUtc: string): Map<string, number[]> {
  const subject = {
    sky: skyOf(content),
    startUtc,
    satellitesOut: [],
    almanacErrors: [],
    earth: WGS_84,
  };
  return new Map(
    satellitesOf(subject, 0).map(({ id, samples: { xM, yM, zM } }) => [id, [xM[0], yM[0], zM[0]]]),
  );
}
