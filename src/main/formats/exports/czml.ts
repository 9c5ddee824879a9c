import { escapeText } from '../text/markup';
import {
  descriptionOf,
  fixesOf,
  hasHeights,
  referenceTrackOf,
  segmentsOf,
  titleOf,
  utcAt,
  withoutMixedHeights,
  type TimedTrack,
  type TrackExport,
} from './fixes';

const ESTIMATE_RGBA = [86, 180, 233, 255];
const REFERENCE_RGBA = [255, 255, 255, 255];
/**
 * A position needs three numbers, so one without a height has 0, which this tells viewers to
 * ignore.
 */
const ON_THE_GROUND = { heightReference: 'CLAMP_TO_GROUND' };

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
        fix.heightM || 0,
      ]),
    },
    point: { pixelSize: 8, color: { rgba }, ...(!hasHeights(track) && ON_THE_GROUND) },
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
    entity('estimate', titleOf(subject), withoutMixedHeights(solution), ESTIMATE_RGBA),
    ...(reference
      ? [entity('truth', referenceName, withoutMixedHeights(reference), REFERENCE_RGBA)]
      : []),
  ];
  return `${JSON.stringify(packets)}\n`;
}
