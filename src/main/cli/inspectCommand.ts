import { InputError, quote } from '@shared/errors';
import type { FileReport, ObservationsReport, SkyReport, TrackReport } from '@shared/fileReport';
import { counted, duration, fixed } from '@shared/format';
import { skyDateUtc } from '@shared/scenario/skyFacts';
import { DATUM_NAMES } from '@shared/tracks/trackOptions';
import type { CommandContext } from './context';
import { loadFile } from './files';
import { formatTable } from './terminal';
import { trackOptionsOf, withTrackFlags, type TrackFlags } from './trackFlags';

export function addInspectCommand(context: CommandContext): void {
  withTrackFlags(context.program.command('inspect'))
    .description('say what a track, sky, RINEX, scenario or run file holds')
    .argument('<FILE>', 'its format is told from its content')
    .action(async (file: string, flags: TrackFlags) => {
      const [facts, text] = describe(await loadFile(file, trackOptionsOf(flags)));
      context.print(facts, ({ warnings }) =>
        [text, ...warnings.map((each) => `Warning: ${each}`)].join('\n'),
      );
    });
}

type Description = [facts: { warnings: string[]; [name: string]: unknown }, text: string];

function describe(report: FileReport): Description {
  const { kind, warnings } = report;
  if (report.kind === 'run') return [{ kind, warnings }, 'A run file, for "pelorus import".'];
  if (report.kind === 'scenario') {
    const { name } = report.scenario;
    return [{ kind, name, warnings }, `A scenario: ${name}`];
  }
  if (report.kind === 'observations') return describeObservations(report);
  return report.kind === 'track' ? describeTracks(report) : describeSky(report);
}

function describeTracks(report: TrackReport): Description {
  const { kind, format, tracks, reading, doubts, preview, obstacle } = report;
  if (tracks.length === 0) throw new InputError(obstacle);
  const warnings = [
    ...doubts.map(({ message }) => message),
    ...report.warnings,
    ...(obstacle ? [obstacle] : []),
  ];
  const cleaning = preview?.scenario.source?.notes.filter((note) => !warnings.includes(note)) ?? [];

  const rows = tracks.map((track, i) => [
    String(i + 1),
    track.name,
    String(track.fixes),
    track.first.time ?? 'no times',
    track.durationS === null ? '' : duration(track.durationS),
    `${fixed(track.first.latDeg, 4)}, ${fixed(track.first.lonDeg, 4)}`,
    `${fixed(track.last.latDeg, 4)}, ${fixed(track.last.lonDeg, 4)}`,
    track.maxAltitudeM === null ? '' : `${fixed(track.maxAltitudeM, 0)} m`,
  ]);
  const columns = Object.entries(reading.columns ?? {}).map(
    ([role, heading]) => `${role}=${heading}`,
  );
  const { datum } = tracks[preview?.track ?? 0];
  const lines = [
    `${format}, ${counted(tracks.length, 'track')}${reading.sheet ? ` in the sheet ${quote(reading.sheet)}` : ''}`,
    formatTable([['', 'name', 'fixes', 'start', 'lasts', 'from', 'to', 'highest'], ...rows]),
    ...(columns.length > 0 ? [`Columns: ${columns.join(', ')}`] : []),
    ...(reading.altitudeField
      ? [`Altitudes: ${reading.altitudeField}, in ${reading.altitudeUnit}, ${DATUM_NAMES[datum]}`]
      : []),
    ...cleaning,
  ];
  return [{ kind, format, tracks, reading, cleaning, warnings }, lines.join('\n')];
}

function describeObservations(report: ObservationsReport): Description {
  const { format, marker, epochs, satellites, hasDoppler, first, last } = report;
  const lines = [
    `${format} observations${marker ? ` of ${marker}` : ''}, ${hasDoppler ? 'with' : 'without'} Doppler`,
    `${counted(epochs, 'epoch')}${first ? ` from ${first} to ${last}` : ''}`,
    `${counted(satellites.length, 'GPS satellite')}: ${satellites.join(' ')}`,
  ];
  return [{ ...report }, lines.join('\n')];
}

function describeSky({
  kind,
  format,
  satellites,
  unhealthy,
  warnings,
  sky,
}: SkyReport): Description {
  const date = sky && sky.kind !== 'circular' ? skyDateUtc(sky, Date.now()) : null;
  const lines = [
    `${format} ${kind}${date ? ` of ${date}` : ''}`,
    `${counted(satellites.length, 'satellite')}: ${satellites.join(' ')}`,
    ...(unhealthy.length > 0 ? [`Unhealthy: ${unhealthy.join(' ')}`] : []),
  ];
  return [{ kind, format, date, satellites, unhealthy, warnings }, lines.join('\n')];
}
