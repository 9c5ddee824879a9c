import './planner.css';
import { useMemo, useState, type ReactElement } from 'react';
import type { Scenario } from '@shared/scenario/scenario';
import { departureAt, type Place, type SkyPlan } from '@shared/sky/planning';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { useLoaded } from '../api/useLoaded';
import { satelliteList } from '../fields/conditions';
import { Labelled, LabelledSelect, LabelledText } from '../fields/Labelled';
import { SkyField, SkyNotes } from '../fields/SkyField';
import { closeDialog, replaceDialog, type PlannerStart } from '../state/dialogs';
import { useWorkspace } from '../state/workspace';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { NumberInput } from '../ui/NumberInput';
import { Placeholder } from '../ui/Placeholder';
import {
  checkDraft,
  firstDraft,
  ownDate,
  PLACE_LABELS,
  withRoute,
  type PlanDraft,
} from './planDraft';
import { PlanView, rowOf } from './PlanView';

type Route = [label: string, scenario: Scenario];

async function loadRoutes(given: Scenario | undefined): Promise<Route[]> {
  const { replay } = useWorkspace.getState();
  const builtIn = await Promise.all((await api.scenarios()).map(({ name }) => api.scenario(name)));
  // Most built-in scenarios fly one route.
  const distinct = Map.groupBy(builtIn, ({ path }) => JSON.stringify(path)).values();
  return [
    ...(given ? [[given.name, given] satisfies Route] : []),
    ...(replay?.run.scenario
      ? [
          [
            `That of run ${replay.id}: ${replay.run.scenario.name}`,
            replay.run.scenario,
          ] satisfies Route,
        ]
      : []),
    ...Array.from(distinct, ([scenario]): Route => [scenario.name, scenario]),
  ];
}

export function PlannerDialog({ start }: { start: PlannerStart }): ReactElement | null {
  const routes = useLoaded(() => loadRoutes(start.route));
  return routes && <Planner {...start} routes={routes} />;
}

/** Visibility and DOP for a place or a route, over a day. */
function Planner({ sky, route, routes }: PlannerStart & { routes: Route[] }): ReactElement {
  const [nowMs] = useState(Date.now);
  const [draft, setDraft] = useState(() => firstDraft(sky, route, routes[0][1]));
  const [picked, setPicked] = useState<{ plan: SkyPlan; row: number }>();
  const request = useMemo(() => checkDraft(draft, nowMs), [draft, nowMs]);
  const question = useMemo(
    () =>
      typeof request === 'string' ? null : (signal: AbortSignal) => api.planSky(request, signal),
    [request],
  );
  const { data: plan, failure, isPending } = useAnswer(question);
  const problem = typeof request === 'string' ? request : failure;
  const row = plan && (picked?.plan === plan ? picked.row : rowOf(plan, plan.best));

  const fly = (scenario: Scenario, startUtc: string, maskDeg: number): void => {
    const changes = {
      sky: draft.sky,
      startUtc,
      satellitesOut: satelliteList(draft.without),
      receiver: { ...scenario.receiver, maskDeg },
    };
    replaceDialog({
      kind: 'editor',
      start: { scenario: { ...scenario, ...changes }, section: 'Sky' },
    });
  };
  const { route: flown } = draft;
  const flyButton = flown && plan && row !== undefined && (
    <button
      type="button"
      className="button"
      disabled={isPending || problem !== null}
      onClick={() => fly(flown, departureAt(plan, row).time, plan.maskDeg)}
    >
      Fly it at this time…
    </button>
  );

  return (
    <Dialog title="Plan the sky" className="planner-dialog" onDismiss={closeDialog}>
      <PlanFields
        draft={draft}
        routes={routes}
        datePlaceholder={ownDate(draft, nowMs)}
        onChange={(changes) => setDraft({ ...draft, ...changes })}
      />
      {problem ? (
        <Problem text={problem} />
      ) : (
        <SkyNotes sky={draft.sky} notice={plan?.warnings.join(' ')} />
      )}
      <div className="plan" aria-busy={isPending || problem !== null}>
        {plan && row !== undefined ? (
          <PlanView plan={plan} row={row} onPick={(next) => setPicked({ plan, row: next })} />
        ) : (
          <Placeholder>{isPending && 'Working it out…'}</Placeholder>
        )}
      </div>
      <Footer onClose={closeDialog} extras={flyButton} />
    </Dialog>
  );
}

interface PlanFieldsProps {
  draft: PlanDraft;
  routes: Route[];
  datePlaceholder: string;
  onChange: (changes: Partial<PlanDraft>) => void;
}

function PlanFields({ draft, routes, datePlaceholder, onChange }: PlanFieldsProps): ReactElement {
  return (
    <div className="plan-fields">
      <SkyField sky={draft.sky} onChange={(sky) => onChange({ sky })} />
      <LabelledSelect
        label="Place or route"
        choices={[['-1', 'A place'], ...routes.map(([label], i) => [String(i), label] as const)]}
        value={String(routes.findIndex(([, scenario]) => scenario === draft.route))}
        onChange={(index) =>
          onChange(index === '-1' ? { route: undefined } : withRoute(routes[Number(index)][1]))
        }
      />
      {!draft.route &&
        (Object.keys(PLACE_LABELS) as (keyof Place)[]).map((name) => (
          <Labelled key={name} label={PLACE_LABELS[name]}>
            <NumberInput
              value={draft.place[name]}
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
        <NumberInput value={draft.maskDeg} onChange={(maskDeg) => onChange({ maskDeg })} />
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
