import { escapeText } from '../markup';
import {
  descriptionOf,
  fixesOf,
  referenceTrackOf,
  segmentsOf,
  titleOf,
  utcAt,
  type TimedTrack,
  type TrackExport,
} from './fixes';

const ESTIMATE_RGBA = [86, 180, 233, 255];
const REFERENCE_RGBA = [255, 255, 255, 255];

export function writeCzml(subject: TrackExport): string {
  const { summary, run, solution } = subject;
  const start = utcAt(run, 0);
  const interval = `${start}/${utcAt(run, summary.durationS)}`;
  const entity = (id: string, name: string, track: TimedTrack, rgba: number[]): object => ({
    id,
    name,
    // Cesium shows a description as HTML.
    description: escapeText(descriptionOf(subject)),
    availability: segmentsOf(run, track).map(
      (fixes) => `${fixes[0].utc}/${fixes[fixes.length - 1].utc}`,
    ),
    position: {
      epoch: start,
      cartographicDegrees: fixesOf(run, track).flatMap((fix) => [
        fix.timeS,
        fix.lonDeg,
        fix.latDeg,
        fix.heightM,
      ]),
    },
    point: { pixelSize: 8, color: { rgba } },
    path: { width: 2, resolution: 5, material: { solidColor: { color: { rgba } } } },
  });
  const reference = referenceTrackOf(subject);
  const referenceName =
    run.referenceSolution === undefined ? 'True path' : `Reference (${run.referenceSolution})`;
  const packets = [
    {
      id: 'document',
      version: '1.0',
      name: summary.name,
      clock: { interval, currentTime: start, multiplier: 30 },
    },
    entity('estimate', titleOf(subject), solution, ESTIMATE_RGBA),
    ...(reference ? [entity('truth', referenceName, reference, REFERENCE_RGBA)] : []),
  ];
  return `${JSON.stringify(packets)}\n`;
}
