import type { Feature, FeatureCollection, Geometry, Position } from 'geojson';
import type { Track } from '@shared/run/track';
import { provenanceOf, rounded, segmentsOf, type Fix, type TrackExport } from './fixes';

export function writeGeoJson({ summary, run, solution }: TrackExport): string {
  const { name, tags, notes } = summary;
  const feature = (track: Track, properties: object): Feature<Geometry | null> => ({
    type: 'Feature',
    properties: { name, tags, notes, description: provenanceOf(run), ...properties },
    geometry: geometryOf(segmentsOf(run, track)),
  });
  const collection: FeatureCollection<Geometry | null> = {
    type: 'FeatureCollection',
    features: [
      feature(solution.states, { kind: 'estimate', filter: solution.filter }),
      feature(run.truth.states, { kind: 'truth' }),
    ],
  };
  return `${JSON.stringify(collection)}\n`;
}

function geometryOf(segments: Fix[][]): Geometry | null {
  const positionOf = ({ lonDeg, latDeg, heightM }: Fix): Position => [lonDeg, latDeg, heightM];
  const all = segments.flat();
  if (all.length === 0) return null;
  if (all.length === 1) return { type: 'Point', coordinates: positionOf(all[0]) };
  // A line needs two positions, so a lone fix is given twice.
  const lines = segments
    .map((fixes) => (fixes.length > 1 ? fixes : [fixes[0], fixes[0]]).map(positionOf))
    .flatMap(cutAtAntimeridian);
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
      const crossing = [1, 2].map((axis) =>
        rounded(from[axis] + share * (to[axis] - from[axis]), 8),
      );
      lines[lines.length - 1].push([edgeDeg, ...crossing]);
      lines.push([[-edgeDeg, ...crossing]]);
    }
    lines[lines.length - 1].push(to);
  }
  return lines;
}
