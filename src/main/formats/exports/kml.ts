import { escapeText, markup, type Markup } from '../text/markup';
import {
  descriptionOf,
  seaLevelOf,
  segmentsOf,
  titleOf,
  withoutMixedHeights,
  type Fix,
  type TrackExport,
} from './fixes';

export function writeKml(subject: TrackExport): string {
  const tracks = segmentsOf(subject.run, withoutMixedHeights(subject.solution)).map(trackOf);
  // Viewers show a description as HTML, so it is escaped for that as well as for XML.
  const description = escapeText(descriptionOf(subject)).replaceAll('\n', '<br>');
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2" xmlns:gx="http://www.google.com/kml/ext/2.2">
<Document>
<name>${subject.summary.name}</name>
<description>${description}</description>
<Placemark>
<name>${titleOf(subject)}</name>
<Style><LineStyle><color>ffe9b456</color><width>3</width></LineStyle></Style>
${
  tracks.length > 1
    ? markup`<gx:MultiTrack>
${tracks}
</gx:MultiTrack>`
    : tracks
}
</Placemark>
</Document>
</kml>
`.text;
}

function trackOf(fixes: Fix[]): Markup {
  // A coordinate needs an altitude, and viewers ignore it on a track that is clamped to the ground.
  const altitudeMode = Number.isNaN(fixes[0].heightM) ? 'clampToGround' : 'absolute';
  return markup`<gx:Track>
<altitudeMode>${altitudeMode}</altitudeMode>
${fixes.map(({ utc }) => markup`<when>${utc}</when>`)}
${fixes.map((fix) => markup`<gx:coord>${fix.lonDeg.toFixed(8)} ${fix.latDeg.toFixed(8)} ${seaLevelOf(fix).altitudeM || 0}</gx:coord>`)}
</gx:Track>`;
}
