import type { Run } from '@shared/run/run';
import { markup, type Markup } from '../markup';
import {
  descriptionOf,
  dopsAt,
  seaLevelOf,
  segmentsOf,
  titleOf,
  type Fix,
  type TrackExport,
} from './fixes';

export function writeGpx(subject: TrackExport): string {
  const { run, solution } = subject;
  const segment = (fixes: Fix[]): Markup => markup`<trkseg>
${fixes.map((fix) => trackPoint(run, fix))}
</trkseg>`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="Pelorus" xmlns="http://www.topografix.com/GPX/1/1">
<trk>
<name>${titleOf(subject)}</name>
<desc>${descriptionOf(subject)}</desc>
${segmentsOf(run, solution.states).map(segment)}
</trk>
</gpx>
`.text;
}

function trackPoint(run: Run, fix: Fix): Markup {
  const { epoch, utc, latDeg, lonDeg } = fix;
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const { horizontal, vertical, position } = dopsAt(run, epoch);
  const dops = Number.isNaN(position)
    ? ''
    : markup`<hdop>${horizontal.toFixed(2)}</hdop><vdop>${vertical.toFixed(2)}</vdop><pdop>${position.toFixed(2)}</pdop>`;
  // GPX has longitudes from −180 up to, but not including, 180.
  const place = markup`lat="${latDeg.toFixed(8)}" lon="${(lonDeg === 180 ? -180 : lonDeg).toFixed(8)}"`;
  return markup`<trkpt ${place}><ele>${altitudeM}</ele><time>${utc}</time><geoidheight>${geoidM}</geoidheight><sat>${run.geometry.satellites[epoch]}</sat>${dops}</trkpt>`;
}
