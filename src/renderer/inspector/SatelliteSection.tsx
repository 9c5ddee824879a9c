/**
 * The DOP and the satellites at one epoch, with the controls of a what-if: a switch for each, and
 * the mask.
 */
import type { ReactElement } from 'react';
import { compact, counted, fixed } from '@shared/format';
import { hasCn0, inViewAt, skyViewAt } from '@shared/insight/skyView';
import { describeWhatIf, scenarioUnder, skyUnder, type WhatIf } from '@shared/insight/whatIf';
import { LIMITS } from '@shared/limits';
import { hasAltimeter, maskDegOf, type RunWithSky } from '@shared/run/run';
import { dilutionOfPrecision, DOP_NAMES, type Dop } from '@shared/sky/dilution';
import { toDegrees, toRadians } from '@shared/units';
import { api } from '../api/client';
import { JobProgress } from '../jobs/JobsPopover';
import { useJob } from '../jobs/useJob';
import { usePreferences } from '../state/preferences';
import type { EpochProps, ReplayProps } from '../state/replay';
import { setView, useView } from '../state/view';
import { summaryOf } from '../state/workspace';
import { toggled } from '../ui/choices';
import { Problem } from '../ui/Dialog';

const MAX_SLIDER_MASK_DEG = 60;

const DOP_HEADINGS: Record<keyof Dop, string> = {
  gdop: 'GDOP',
  northDop: 'North',
  eastDop: 'East',
  downDop: 'Down',
  clockDop: 'Clock',
};

interface SatelliteSectionProps extends EpochProps {
  run: RunWithSky;
  whatIf: WhatIf;
}

export function SatelliteSection({
  replay,
  run,
  epoch,
  whatIf,
}: SatelliteSectionProps): ReactElement {
  const { switchedOff, maskDeg } = whatIf;
  const change = (changes: Partial<WhatIf>): void => {
    const next = { ...whatIf, ...changes };
    setView({ whatIf: describeWhatIf(run, next) === '' ? null : next });
  };
  const excluded = replay.excludedAt(epoch);
  const withCn0 = hasCn0(run);

  const rows = skyViewAt(run, epoch, toRadians(maskDeg)).map(({ id, angles, cn0DbHz, status }) => {
    const isOff = switchedOff.includes(id);
    const toggle = (): void => change({ switchedOff: toggled(switchedOff, id) });
    const isExcluded = excluded.has(id) && !isOff && status === 'in view';
    const word = isOff ? 'off' : status;
    return (
      <tr key={id} className={isOff || status !== 'in view' ? 'muted' : undefined}>
        <th scope="row">
          <label>
            <input type="checkbox" checked={!isOff} disabled={!angles} onChange={toggle} />
            {id}
          </label>
        </th>
        <td>{angles && `${fixed(toDegrees(angles.azimuthRad), 1)}°`}</td>
        <td>{angles && `${fixed(toDegrees(angles.elevationRad), 1)}°`}</td>
        {withCn0 && <td>{fixed(cn0DbHz, 1)}</td>}
        <td className={isExcluded ? 'poor' : undefined}>{isExcluded ? 'excluded' : word}</td>
      </tr>
    );
  });

  return (
    <section>
      <DopTable run={run} epoch={epoch} />
      <label className="mask-slider">
        <b>What if</b> the mask is
        <input
          type="range"
          aria-label="Mask, in degrees"
          min={0}
          max={Math.max(MAX_SLIDER_MASK_DEG, maskDegOf(run.sky))}
          value={maskDeg}
          onChange={(event) => change({ maskDeg: event.target.valueAsNumber })}
        />
        <span>{maskDeg}°</span>
      </label>
      <table
        className={withCn0 ? 'satellites with-cn0' : 'satellites'}
        aria-label="Satellites over the horizon"
      >
        <colgroup>
          <col span={withCn0 ? 4 : 3} />
          <col className="status" />
        </colgroup>
        <thead>
          <tr>
            <th scope="row">{withCn0 ? 'On' : 'Satellite on'}</th>
            <th>{withCn0 ? 'Azim.' : 'Azimuth'}</th>
            <th>{withCn0 ? 'Elev.' : 'Elevation'}</th>
            {withCn0 && <th colSpan={2}>C/N₀, dB-Hz</th>}
            {!withCn0 && <td />}
          </tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
      <WhatIfActions key={replay.id} replay={replay} whatIf={whatIf} />
    </section>
  );
}

function DopTable({ run, epoch }: { run: RunWithSky; epoch: number }): ReactElement {
  const whatIf = useView((view) => view.whatIf);
  const inView = inViewAt(run, epoch);
  const whatIfInView = whatIf && inViewAt(run, epoch, skyUnder(run, whatIf));
  const withAltimeter = hasAltimeter(run);
  return (
    <table className="dops" aria-label="Dilution of precision">
      <thead>
        <tr>
          <th scope="row">{withAltimeter ? 'Altimeter' : 'DOP'}</th>
          {DOP_NAMES.map((name) => (
            <th key={name}>{DOP_HEADINGS[name]}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {withAltimeter && (
          <DopRow label="with" dop={dilutionOfPrecision(inView)} satellites={inView.length} />
        )}
        <DopRow
          label={
            withAltimeter ? 'without' : run.sky.visibility === 'observed' ? 'tracked' : 'in view'
          }
          dop={dilutionOfPrecision(inView, false)}
          satellites={inView.length}
        />
        {whatIfInView ? (
          <DopRow
            label="what if"
            dop={dilutionOfPrecision(whatIfInView, withAltimeter)}
            satellites={whatIfInView.length}
          />
        ) : (
          // The row is always there, so that the switches under it do not move when it fills.
          <tr className="muted">
            <th scope="row">what if</th>
            <td colSpan={DOP_NAMES.length}>change the sky below</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}

function DopRow({
  label,
  dop,
  satellites,
}: {
  label: string;
  dop: Dop;
  satellites: number;
}): ReactElement {
  const poorGdop = usePreferences((preferences) => preferences.poorGdop);
  return (
    <tr>
      <th scope="row">{label}</th>
      {Number.isNaN(dop.gdop) ? (
        <td colSpan={DOP_NAMES.length} className="muted">
          undefined with {counted(satellites, 'satellite')}
        </td>
      ) : (
        DOP_NAMES.map((name) => (
          <td key={name} className={dop[name] > poorGdop ? 'poor' : undefined}>
            {compact(dop[name])}
          </td>
        ))
      )}
    </tr>
  );
}

/**
 * Offers to fly the same seed and filters under the changed sky. Its height is the same whatever it
 * shows, since the switches above it would otherwise shift when the panel is scrolled.
 */
function WhatIfActions({ replay, whatIf }: ReplayProps & { whatIf: WhatIf }): ReactElement {
  const { run } = replay;
  const job = useJob();
  const changes = describeWhatIf(run, whatIf);
  if (changes === '' && !job.progress) {
    return (
      <div className="what-if-actions">
        <p className="muted">Untick a satellite, or move the mask.</p>
      </div>
    );
  }

  const reset = (): void => setView({ whatIf: null });
  const { scenario } = run.provenance;
  if (!scenario) {
    return (
      <div className="what-if-actions">
        <p className="muted">Only the geometry changes: real measurements cannot be made again.</p>
        <button className="button" onClick={reset}>
          Reset
        </button>
      </div>
    );
  }

  const start = (): void => {
    const name = `${summaryOf(replay).name}, ${changes}`.slice(0, LIMITS.nameLength);
    const filters = run.solutions
      .filter(({ source }) => source.kind === 'filter')
      .map((each) => each.name);
    job.start(api.startRun({ scenario: scenarioUnder(scenario, whatIf), filters, name }));
  };
  return (
    <div className="what-if-actions">
      {job.progress ? (
        <JobProgress {...job.progress} />
      ) : (
        <button className="button primary" title={`Run it: ${changes}`} onClick={start}>
          Run it: {changes}
        </button>
      )}
      {/* The key makes these two elements, so that the second click of a double click on Cancel does not reach Reset. */}
      <button
        key={job.progress ? 'cancel' : 'reset'}
        className="button"
        onClick={job.progress ? job.cancel : reset}
      >
        {job.progress ? 'Cancel' : 'Reset'}
      </button>
      <Problem text={job.failure} />
    </div>
  );
}
