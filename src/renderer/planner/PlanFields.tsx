import type { ReactElement } from 'react';
import type { Place } from '@shared/sky/planning';
import { Labelled, LabelledSelect, LabelledText } from '../fields/Labelled';
import { SkyField } from '../fields/SkyField';
import { NumberInput } from '../ui/NumberInput';
import { PLACE_LABELS, withRoute, type PlanDraft, type Route } from './planDraft';

interface PlanFieldsProps {
  draft: PlanDraft;
  routes: Route[];
  datePlaceholder: string;
  onChange: (changes: Partial<PlanDraft>) => void;
}

export function PlanFields({
  draft,
  routes,
  datePlaceholder,
  onChange,
}: PlanFieldsProps): ReactElement {
  return (
    <div className="plan-fields">
      <SkyField sky={draft.sky} onChange={(sky) => onChange({ sky })} />
      <LabelledSelect
        label="Place or route"
        choices={[['-1', 'A place'], ...routes.map(({ label }, i) => [String(i), label] as const)]}
        value={String(routes.findIndex(({ scenario }) => scenario === draft.route))}
        onChange={(index) =>
          onChange(
            index === '-1' ? { route: undefined } : withRoute(routes[Number(index)].scenario),
          )
        }
      />
      {!draft.route &&
        (Object.keys(PLACE_LABELS) as (keyof Place)[]).map((name) => (
          <Labelled key={name} label={PLACE_LABELS[name]}>
            <NumberInput
              value={draft.place[name]}
              max={name === 'heightM' ? undefined : 180}
              onChange={(value) => onChange({ place: { ...draft.place, [name]: value } })}
            />
          </Labelled>
        ))}
      <LabelledText
        label="Date"
        placeholder={datePlaceholder}
        value={draft.date}
        onChange={(date) => onChange({ date })}
      />
      <Labelled label="Mask, °">
        <NumberInput value={draft.maskDeg} max={90} onChange={(maskDeg) => onChange({ maskDeg })} />
      </Labelled>
      <LabelledText
        label="Satellites out"
        placeholder="None"
        value={draft.without}
        onChange={(without) => onChange({ without })}
      />
      <label className="plan-altimeter" title="Count an altimeter in the DOP, as a run does">
        <input
          type="checkbox"
          checked={draft.hasAltimeter}
          onChange={({ target }) => onChange({ hasAltimeter: target.checked })}
        />
        Altimeter
      </label>
    </div>
  );
}
