import { markup, type Markup } from '../markup';
import {
  descriptionOf,
  seaLevelOf,
  segmentsOf,
  titleOf,
  type Fix,
  type TrackExport,
} from './fixes';
import { fixReportsOf, type FixReport } from './fixReport';

export function writeGpx(subject: TrackExport): string {
  const { run, solution } = subject;
  const statuses = fixReportsOf(run, solution);
  const segment = (fixes: Fix[]): Markup => markup`<trkseg>
${fixes.map((fix) => trackPoint(fix, statuses[fix.epoch]))}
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

function trackPoint(fix: Fix, { type, satellites, hdop, vdop, pdop }: FixReport): Markup {
  const { utc, latDeg, lonDeg } = fix;
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const dops =
    type === 'none'
      ? ''
      : markup`<hdop>${hdop.toFixed(2)}</hdop><vdop>${vdop.toFixed(2)}</vdop><pdop>${pdop.toFixed(2)}</pdop>`;
  // GPX has longitudes from −180 up to, but not including, 180.
  const place = markup`lat="${latDeg.toFixed(8)}" lon="${(lonDeg === 180 ? -180 : lonDeg).toFixed(8)}"`;
  return markup`<trkpt ${place}><ele>${altitudeM}</ele><time>${utc}</time><geoidheight>${geoidM}</geoidheight><fix>${type}</fix><sat>${satellites.length}</sat>${dops}</trkpt>`;
}
