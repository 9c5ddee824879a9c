import './planner.css';
import { useMemo, useState, type ReactElement } from 'react';
import type { Scenario } from '@shared/scenario/scenario';
import { departureAt, type SkyPlan } from '@shared/sky/planning';
import { utcText } from '@shared/time/utc';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { scenarioUnder, type Conditions } from '../fields/conditions';
import { SkyNotes } from '../fields/SkyField';
import { Placeholder } from '../layout/Panel';
import { useLoaded, closeDialog, openDialogOver, type PlannerStart } from '../state/dialogs';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useDraft } from '../ui/useDraft';
import { checkDraft, firstDraft, ownDate, loadRoutes, type Route } from './planDraft';
import { PlanFields } from './PlanFields';
import { PlanView, rowOf } from './PlanView';

export function PlannerDialog({ start }: { start: PlannerStart }): ReactElement | null {
  const routes = useLoaded(() => loadRoutes(start.route));
  return routes && <Planner {...start} routes={routes} />;
}

/** Predicts visibility and DOP over a day, at a site or along a route. */
function Planner(props: PlannerStart & { routes: Route[] }): ReactElement {
  const { sky, route, filters, onDeparture, routes } = props;
  const [nowMs] = useState(Date.now);
  const { draft, change, hasChanges } = useDraft(() => firstDraft(sky, route, routes[0].scenario));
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
    const planned: Conditions = {
      sky: draft.sky,
      start: utcText(Date.parse(startUtc)).replace(' UTC', ''),
      without: draft.without,
      ...(maskDeg !== scenario.receiver.maskDeg && { maskDeg }),
    };
    if (scenario === route && onDeparture) {
      onDeparture(planned);
      closeDialog();
      return;
    }
    openDialogOver({
      kind: 'editor',
      start: { scenario: scenarioUnder(scenario, planned), filters, section: 'Sky' },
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
    <Dialog
      title="Plan the sky"
      className="planner-dialog"
      hasChanges={hasChanges}
      onDismiss={closeDialog}
    >
      <PlanFields
        draft={draft}
        routes={routes}
        datePlaceholder={ownDate(draft, nowMs)}
        onChange={change}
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
