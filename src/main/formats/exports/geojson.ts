import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import { rounded } from '@shared/numbers';
import {
  provenanceOf,
  referenceTrackOf,
  segmentsOf,
  utcAt,
  type Fix,
  type TimedTrack,
  type TrackExport,
} from './fixes';

/** Until it is written, a position carries its time at this index. */
const TIME = 3;

export function writeGeoJson(subject: TrackExport): string {
  const { summary, run, solution } = subject;
  const { name, tags, notes } = summary;
  const feature = (track: TimedTrack, properties: object): Feature<Geometry | null> => {
    const lines = linesOf(segmentsOf(run, track));
    const times = lines.map((line) => line.map((position) => utcAt(run, position[TIME])));
    const dated = run.startUtc && { coordTimes: times.length === 1 ? times[0] : times };
    return {
      type: 'Feature',
      properties: {
        name,
        tags,
        notes,
        description: provenanceOf(subject),
        ...properties,
        ...dated,
      },
      geometry: geometryOf(lines.map((line) => line.map(withoutTime))),
    };
  };
  const reference = referenceTrackOf(subject);
  const referenceProperties =
    run.referenceSolution === undefined
      ? { kind: 'truth' }
      : { kind: 'reference', filter: run.referenceSolution };
  const collection: FeatureCollection<Geometry | null> = {
    type: 'FeatureCollection',
    features: [
      feature(solution, { kind: 'estimate', filter: solution.name }),
      ...(reference ? [feature(reference, referenceProperties)] : []),
    ],
  };
  return `${JSON.stringify(collection)}\n`;
}

/** The height is optional, and is left out if it is not known. */
function withoutTime(position: Position): Position {
  return position.slice(0, TIME).filter(Number.isFinite);
}

function linesOf(segments: Fix[][]): Position[][] {
  const positionOf = ({ lonDeg, latDeg, heightM, timeS }: Fix): Position => [
    lonDeg,
    latDeg,
    heightM,
    timeS,
  ];
  // Each line of a MultiLineString needs two positions, so a lone fix is repeated.
  return segments
    .map((fixes) =>
      (fixes.length > 1 || segments.length === 1 ? fixes : [fixes[0], fixes[0]]).map(positionOf),
    )
    .flatMap(cutAtAntimeridian);
}

function geometryOf(lines: Position[][]): Geometry | null {
  if (lines.length === 0) return null;
  if (lines[0].length === 1) return { type: 'Point', coordinates: lines[0][0] };
  if (lines.length === 1) return { type: 'LineString', coordinates: lines[0] };
  return { type: 'MultiLineString', coordinates: lines };
}

/** RFC 7946, 3.1.9: a line that crosses longitude 180 is cut there. */
function cutAtAntimeridian(positions: Position[]): Position[][] {
  const lines = [[positions[0]]];
  for (let i = 1; i < positions.length; i++) {
    const [from, to] = [positions[i - 1], positions[i]];
    if (Math.abs(to[0] - from[0]) > 180) {
      const edgeDeg = 180 * Math.sign(from[0]);
      const share = (edgeDeg - from[0]) / (to[0] + 2 * edgeDeg - from[0]) || 0;
      const crossing = [1, 2, TIME].map((axis) =>
        rounded(from[axis] + share * (to[axis] - from[axis]), 8),
      );
      lines[lines.length - 1].push([edgeDeg, ...crossing]);
      lines.push([[-edgeDeg, ...crossing]]);
    }
    lines[lines.length - 1].push(to);
  }
  return lines;
}
