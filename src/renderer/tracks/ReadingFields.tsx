import type { ReactElement } from 'react';
import type { TrackReport } from '@shared/fileReport';
import { duration } from '@shared/format';
import {
  ALTITUDE_UNITS,
  COLUMN_ROLES,
  DATUM_NAMES,
  DATUMS,
  MAX_ROLLOVERS,
  UNIT_NAMES,
  type ColumnRole,
  type TrackOptions,
} from '@shared/tracks/trackOptions';
import { Labelled, LabelledSelect, LabelledText } from '../fields/Labelled';
import { OPTION_LABELS } from '../ui/flags';
import { NumberInput } from '../ui/NumberInput';
import type { OptionsDraft } from './optionsDraft';

const COLUMN_LABELS: Record<ColumnRole, string> = {
  time: 'Time column',
  date: 'Date column',
  lat: 'Latitude column',
  lon: 'Longitude column',
  altitude: 'Altitude column',
  flight: 'Flight column',
};

const ROLLOVER_CHOICES = Array.from({ length: 2 * MAX_ROLLOVERS + 1 }, (_, i) => {
  const rollovers = i - MAX_ROLLOVERS;
  const shift = `${1024 * Math.abs(rollovers)} weeks ${rollovers < 0 ? 'earlier' : 'later'}`;
  return [String(rollovers), rollovers === 0 ? 'dates as written' : shift] as const;
});

interface ReadingFieldsProps {
  report: TrackReport;
  options: OptionsDraft;
  onChange: (options: OptionsDraft) => void;
  /** A truth or a solution is taken as recorded, so it has no ground and no speed to set. */
  isTruth?: boolean;
}

/**
 * Shows how the file was read. Each option that bears on it can be changed, and each assumption is
 * marked.
 */
export function ReadingFields({
  report,
  options,
  onChange,
  isTruth,
}: ReadingFieldsProps): ReactElement {
  const { tracks, reading, doubts, preview } = report;
  const track = tracks.at(preview?.track ?? 0);
  const isRoute = track?.durationS === null;
  const field = <Name extends keyof TrackOptions>(
    name: Name,
  ): { label: string; isAssumed: boolean; onChange: (value: OptionsDraft[Name] | '') => void } => ({
    label: OPTION_LABELS[name],
    isAssumed: doubts.some(({ option }) => option === name),
    onChange: (value) => onChange({ ...options, [name]: value === '' ? undefined : value }),
  });
  const flights = tracks.map(
    ({ name, fixes, durationS }, i) =>
      [
        String(i + 1),
        `${name}: ${fixes} fixes${durationS === null ? '' : `, ${duration(durationS)}`}`,
      ] as const,
  );
  const geoid = options.geoid ?? reading.geoid;
  const rollovers = options.rollovers ?? reading.rollovers;
  const flight = options.track ?? (preview ? String(preview.track + 1) : '');
  const number = (name: 'groundM' | 'speedMps', placeholder: string): ReactElement => (
    <Labelled label={OPTION_LABELS[name]}>
      <NumberInput
        className="field"
        placeholder={placeholder}
        value={options[name]}
        onChange={field(name).onChange}
      />
    </Labelled>
  );

  return (
    <div className="reading-fields">
      {reading.sheets && reading.sheets.length > 1 && (
        <div className="whole-row">
          <LabelledSelect
            {...field('sheet')}
            choices={reading.sheets.map((name) => [name, name] as const)}
            value={options.sheet ?? reading.sheet ?? ''}
            // Each sheet is a table of its own, so the options that were set for another sheet are
            // dropped.
            onChange={(sheet) => onChange({ sheet })}
          />
        </div>
      )}
      {tracks.length > 1 && (
        <div className="whole-row">
          <LabelledSelect
            {...field('track')}
            isAssumed={options.track === undefined}
            choices={flight ? flights : [['', `Choose one of ${tracks.length}`], ...flights]}
            value={flight}
          />
        </div>
      )}
      <ColumnFields report={report} options={options} onChange={onChange} />
      {track && reading.altitudeField !== null && (
        <>
          <LabelledSelect
            {...field('altitudeUnit')}
            choices={ALTITUDE_UNITS.map((each) => [each, UNIT_NAMES[each]] as const)}
            value={options.altitudeUnit ?? reading.altitudeUnit}
          />
          <LabelledSelect
            {...field('datum')}
            choices={DATUMS.map((each) => [each, DATUM_NAMES[each]] as const)}
            value={options.datum ?? track.datum}
          />
        </>
      )}
      {geoid && (
        <LabelledSelect
          {...field('geoid')}
          choices={[
            ['file', 'the file’s own'],
            ['egm96', 'EGM96'],
          ]}
          value={geoid}
        />
      )}
      {track && !isTruth && number('groundM', isRoute ? '0' : 'From the track')}
      {!isTruth &&
        (isRoute || options.speedMps !== undefined) &&
        number('speedMps', 'From its length')}
      {(reading.timeZone ?? options.timeZone) && (
        <LabelledText {...field('timeZone')} placeholder="UTC" value={options.timeZone ?? ''} />
      )}
      {reading.dateOrder && (
        <LabelledSelect
          {...field('dateOrder')}
          choices={[
            ['dmy', 'day first'],
            ['mdy', 'month first'],
            ['ymd', 'year first'],
          ]}
          value={options.dateOrder ?? reading.dateOrder}
        />
      )}
      {reading.date && (
        <LabelledText {...field('date')} placeholder={reading.date} value={options.date ?? ''} />
      )}
      {rollovers !== undefined && (
        <LabelledSelect
          {...field('rollovers')}
          choices={ROLLOVER_CHOICES}
          value={String(rollovers)}
          onChange={(choice) => onChange({ ...options, rollovers: Number(choice) })}
        />
      )}
    </div>
  );
}

function ColumnFields({ report, options, onChange }: ReadingFieldsProps): ReactElement[] {
  const { headings, columns = {} } = report.reading;
  if (!headings) return [];
  // A column is chosen by its number, as two columns may have one heading.
  const choices = headings.map((heading, i) => [String(i + 1), heading] as const);
  const isAssumed = report.doubts.some(({ option }) => option === 'columns');
  return COLUMN_ROLES.map((role) => {
    const found = columns[role];
    const value =
      options.columns?.[role] ??
      (found === undefined ? 'none' : String(headings.indexOf(found) + 1));
    return (
      <LabelledSelect
        key={role}
        label={COLUMN_LABELS[role]}
        isAssumed={isAssumed && value === 'none' && role !== 'date' && role !== 'flight'}
        choices={[['none', 'None'], ...choices]}
        value={value}
        onChange={(column) =>
          // Other columns may give other flights, so the choice of flight is dropped.
          onChange({
            ...options,
            track: role === 'flight' ? undefined : options.track,
            columns: { ...options.columns, [role]: column },
          })
        }
      />
    );
  });
}
