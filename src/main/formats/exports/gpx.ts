import { markup, type Markup } from '../text/markup';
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
  const reports = fixReportsOf(run, solution);
  const segment = (fixes: Fix[]): Markup => markup`<trkseg>
${fixes.map((fix) => trackPoint(fix, reports[fix.row]))}
</trkseg>`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="Pelorus" xmlns="http://www.topografix.com/GPX/1/1">
<trk>
<name>${titleOf(subject)}</name>
<desc>${descriptionOf(subject)}</desc>
${segmentsOf(run, solution).map(segment)}
</trk>
</gpx>
`.text;
}

function trackPoint(fix: Fix, report: FixReport): Markup {
  const { utc, latDeg, lonDeg } = fix;
  const { altitudeM, geoidM } = seaLevelOf(fix);
  const elevation = Number.isNaN(altitudeM) ? '' : markup`<ele>${altitudeM}</ele>`;
  // GPX has longitudes from −180 up to, but not including, 180.
  const position = markup`lat="${latDeg.toFixed(8)}" lon="${(lonDeg === 180 ? -180 : lonDeg).toFixed(8)}"`;
  return markup`<trkpt ${position}>${elevation}<time>${utc}</time><geoidheight>${geoidM}</geoidheight>${qualityOf(report)}</trkpt>`;
}

/** Each element is left out if it is not known. GPX has "dgps" for every differential fix. */
function qualityOf({ status, type, satelliteCount, hdop, vdop, pdop }: FixReport): Markup {
  const isDifferential = status === 'dgnss' || status === 'float' || status === 'fixed';
  const fix = status === 'unknown' ? '' : markup`<fix>${isDifferential ? 'dgps' : type}</fix>`;
  const count = Number.isNaN(satelliteCount) ? '' : markup`<sat>${satelliteCount}</sat>`;
  const dop = (name: string, value: number): Markup | string =>
    Number.isNaN(value) ? '' : markup`<${name}>${value.toFixed(2)}</${name}>`;
  return markup`${fix}${count}${dop('hdop', hdop)}${dop('vdop', vdop)}${dop('pdop', pdop)}`;
}
