import type { ReactElement } from 'react';
import { RECEIVERS, receiverNameOf } from '@shared/scenario/equipment';
import type { Scenario } from '@shared/scenario/scenario';
import { skyNotice } from '@shared/scenario/skyFacts';
import { utcText } from '@shared/time/utc';
import { utcOf, type Conditions } from './conditions';
import { LabelledSelect, LabelledText } from './Labelled';
import { SkyField, SkyNotes } from './SkyField';

interface ConditionFieldsProps {
  scenario: Scenario;
  conditions: Conditions;
  onChange: (conditions: Conditions) => void;
}

const OWN = '';

/** Chooses the sky, the receiver and the start time that a scenario is to be flown with. */
export function ConditionFields({
  scenario,
  conditions,
  onChange,
}: ConditionFieldsProps): ReactElement {
  const sky = conditions.sky ?? scenario.sky;
  const ownReceiver = receiverNameOf(scenario);
  const receivers = [...RECEIVERS].map(
    ([name, { description }]) => [name, `${name}: ${description}`] as const,
  );
  const noDate = sky.kind === 'circular' ? 'No date' : 'The sky’s date';
  const ownStart = scenario.startUtc && utcText(Date.parse(scenario.startUtc)).replace(' UTC', '');
  return (
    <div className="conditions">
      <SkyField sky={sky} onChange={(chosen) => onChange({ ...conditions, sky: chosen })} />
      <LabelledText
        label="Satellites out"
        placeholder="Such as G05, G12"
        value={conditions.without}
        onChange={(without) => onChange({ ...conditions, without })}
      />
      <LabelledSelect
        label="Receiver, simulated"
        choices={ownReceiver ? receivers : [[OWN, 'The scenario’s own'], ...receivers]}
        value={conditions.receiver ?? ownReceiver ?? OWN}
        onChange={(name) =>
          onChange({ ...conditions, receiver: name === (ownReceiver ?? OWN) ? undefined : name })
        }
      />
      <LabelledText
        label="Start, UTC"
        placeholder={ownStart ?? noDate}
        value={conditions.start}
        onChange={(start) => onChange({ ...conditions, start })}
      />
      {conditions.maskDeg !== undefined && (
        <p className="sky-notes muted">The mask is {conditions.maskDeg}°, as it was planned.</p>
      )}
      <SkyNotes
        sky={sky}
        notice={skyNotice({ sky, startUtc: utcOf(conditions.start) ?? scenario.startUtc })}
      />
    </div>
  );
}
