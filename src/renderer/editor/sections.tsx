import { useState, type ReactElement } from 'react';
import { numberOrText } from '@shared/numbers';
import { gyroSchema } from '@shared/scenario/errorSources';
import type { SatelliteSettings } from '@shared/scenario/sky';
import { NumberField } from '../fields/NumberField';
import { withDecimalPoints } from '../ui/typedNumber';
import { fieldsUnder, type DraftProps } from './draft';
import { ListTable } from './ListTable';
import { Warnings } from './warnings';

export function NumbersSection({
  draft,
  onChange,
  group,
}: DraftProps & { group: string }): ReactElement[] {
  return fieldsUnder(group).map((field) => (
    <NumberField
      key={field.path}
      field={field}
      value={draft.cell(field.path)}
      problem={draft.problems.get(field.path)}
      onChange={(value) => onChange(draft.with(field.path, value))}
    />
  ));
}

export function GeneralSection(props: DraftProps): ReactElement {
  const { draft, warnings, onChange } = props;
  const [phaseText, setPhaseText] = useState(() => draft.list('phaseEndsS').join(', '));
  const setPhases = (text: string): void => {
    setPhaseText(text);
    onChange(
      draft.with(
        'phaseEndsS',
        withDecimalPoints(text)
          .split(/[,\s]+/)
          .filter(Boolean)
          .map(numberOrText),
      ),
    );
  };
  const setText = (key: string) => (text: string) => onChange(draft.with(key, text));
  const texts = [
    { key: 'name', label: 'Name', value: draft.cell('name'), set: setText('name') },
    {
      key: 'description',
      label: 'Description',
      value: draft.cell('description'),
      set: setText('description'),
    },
    {
      key: 'phaseEndsS',
      label: 'Ends of the phases, in seconds with commas between them',
      value: phaseText,
      set: setPhases,
    },
  ];
  return (
    <>
      {texts.map(({ key, label, value, set }) => {
        const problem = [...draft.problems].find(([path]) => path.startsWith(key))?.[1];
        return (
          <label key={key} className="text-field">
            {label}
            <input
              className="field"
              value={value}
              aria-invalid={problem !== undefined}
              onChange={(event) => set(event.target.value)}
            />
            {problem && <span className="problem">{problem}</span>}
            <Warnings warnings={warnings} path={key} />
          </label>
        );
      })}
      <NumbersSection {...props} group="" />
    </>
  );
}

export function AlmanacSection(props: DraftProps): ReactElement {
  return (
    <>
      <p className="muted">
        What the receiver’s almanac has, minus the truth. An empty cell is 0, and a satellite that
        is not in the sky, or whose orbit is from a file, is passed over.
      </p>
      <ListTable {...props} path="almanacErrors" itemName="error" newItem={{ id: '' }} />
    </>
  );
}

export function GyroSection(props: DraftProps): ReactElement {
  const { draft, onChange } = props;
  const isFitted = draft.has('gyro');
  const toggle = (): void =>
    onChange(draft.with('gyro', isFitted ? undefined : gyroSchema.parse({})));
  return (
    <>
      <label className="editor-switch">
        <input type="checkbox" checked={isFitted} onChange={toggle} />
        Fit a rate gyro
        <span className="muted">It reads the rate of turn at every epoch.</span>
      </label>
      {isFitted && <NumbersSection {...props} group="gyro" />}
    </>
  );
}

const NEW_SPAN = { startS: 600, durationS: 60 };
const NEW_RAMP = { startS: 600, rateNsps: 3 };

export function FaultsSection(props: DraftProps): ReactElement {
  const id = props.draft.list<SatelliteSettings>('sky.satellites').at(0)?.id ?? '';
  const kinds = [
    {
      path: 'faults.clockRamps',
      itemName: 'clock ramp',
      title: 'Clock ramps',
      effect: 'One satellite’s clock runs away, and is set right when the ramp ends.',
      newItem: { id, ...NEW_RAMP },
    },
    {
      path: 'faults.outages',
      itemName: 'outage',
      title: 'Outages',
      effect: 'Every satellite’s signal is lost.',
      newItem: NEW_SPAN,
    },
    {
      path: 'faults.altimeterFailures',
      itemName: 'altimeter failure',
      title: 'Altimeter failures',
      effect: 'The altimeter sticks at its last reading.',
      newItem: NEW_SPAN,
    },
  ];
  return (
    <>
      <p className="muted">The receiver is not told of a fault.</p>
      {kinds.map(({ title, effect, ...table }) => (
        <section key={title} className="fault-kind">
          <h3>
            {title} <span className="muted">{effect}</span>
          </h3>
          <ListTable {...props} {...table} defaultTexts={{ durationS: 'to the end' }} />
        </section>
      ))}
    </>
  );
}
