import { escapeText, markup } from '../markup';
import { descriptionOf, fixesOf, titleOf, type TrackExport } from './fixes';

export function writeKml(subject: TrackExport): string {
  const fixes = fixesOf(subject.run, subject.solution.states);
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
<gx:Track>
<altitudeMode>absolute</altitudeMode>
${fixes.map(({ utc }) => markup`<when>${utc}</when>`)}
${fixes.map((fix) => markup`<gx:coord>${fix.lonDeg.toFixed(8)} ${fix.latDeg.toFixed(8)} ${fix.heightM}</gx:coord>`)}
</gx:Track>
</Placemark>
</Document>
</kml>
`.text;
}
