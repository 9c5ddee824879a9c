/**
 * The measurements of one epoch, with each filter's innovation, its σ, and what the filter did with
 * it.
 */
import type { ReactElement } from 'react';
import { compact, fixed } from '@shared/format';
import { OBSERVATION_STATUS_NAMES } from '@shared/insight/skyView';
import {
  ObservationStatus,
  readsAltimeterAt,
  satelliteOfRow,
  type Receiver,
} from '@shared/run/receiver';
import { roverOf } from '@shared/run/run';
import { Usage, type Innovations, type MeasurementName } from '@shared/run/solution';
import { toDegrees } from '@shared/units';
import type { ShownSolution } from '@shared/view/shownSolution';
import type { EpochProps } from '../state/replay';
import { useChoice } from '../state/view';
import { Swatch } from '../ui/legend';

/** A value is multiplied by `factor` to give it in `unit`. */
const KINDS = {
  pseudorange: { label: 'pseudorange', unit: 'm', decimals: 1, factor: 1 },
  pseudorangeRate: { label: 'pseudorange rate', unit: 'm/s', decimals: 2, factor: 1 },
  altitude: { label: 'ellipsoidal height', unit: 'm', decimals: 1, factor: 1 },
  turnRate: { label: 'turn rate', unit: '°/s', decimals: 3, factor: toDegrees(1) },
} satisfies Record<MeasurementName, object>;

/** The word for each `Usage`, by its number. */
const USAGE_WORDS = ['not reached', 'used', 'lost', 'unused', 'rejected'];

interface Measurement {
  /** This is a satellite's id, "Altimeter" or "Gyro". */
  source: string;
  kind: MeasurementName;
  /** This is its row in the innovations of its kind. */
  row: number;
  value: number;
  status: number;
}

function measurementsAt(rover: Receiver, epoch: number): Measurement[] {
  const { firstOfEpoch, pseudorangeM, pseudorangeRateMps, status, rateStatus } = rover.observations;
  const measurements: Measurement[] = [];
  for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
    const signal = { source: satelliteOfRow(rover, row), row };
    const [valueM, valueMps] = [pseudorangeM[row], pseudorangeRateMps[row]];
    measurements.push({ ...signal, kind: 'pseudorange', value: valueM, status: status[row] });
    // A NaN rate beside a pseudorange means that no Doppler was logged. If both are NaN, the signal was lost.
    if (Number.isNaN(valueMps) && !Number.isNaN(valueM)) continue;
    measurements.push({
      ...signal,
      kind: 'pseudorangeRate',
      value: valueMps,
      status: rateStatus[row],
    });
  }

  const { altitudeM, turnRateRadps } = rover;
  const sensor = { row: epoch, status: ObservationStatus.valid };
  if (altitudeM && readsAltimeterAt(rover, epoch)) {
    measurements.push({
      ...sensor,
      source: 'Altimeter',
      kind: 'altitude',
      value: altitudeM[epoch],
    });
  }
  if (turnRateRadps) {
    measurements.push({ ...sensor, source: 'Gyro', kind: 'turnRate', value: turnRateRadps[epoch] });
  }
  return measurements;
}

/** The innovation and its σ are in the unit of their kind. */
function innovationOf(
  innovations: Innovations,
  { kind, row }: Measurement,
): { value: number; sigma: number; usage: number } {
  const columns = innovations[kind];
  if (!columns) return { value: NaN, sigma: NaN, usage: Usage.unused };
  const { factor } = KINDS[kind];
  return {
    value: factor * columns.value[row],
    sigma: factor * Math.sqrt(columns.variance[row]),
    usage: columns.usage[row],
  };
}

export function MeasurementSection({ replay, epoch }: EpochProps): ReactElement | null {
  const rover = roverOf(replay.run);
  if (!rover) return <Lack text="This run has no observations, so there are no innovations." />;
  const measurements = measurementsAt(rover, epoch);
  if (measurements.length === 0) return <Lack text="Nothing was measured at this epoch." />;
  const Table = rover.isSequential ? AllSolutions : OneSolution;
  return <Table measurements={measurements} solutions={replay.ownSolutions} />;
}

function Lack({ text }: { text: string }): ReactElement {
  return (
    <section>
      <p className="muted">{text}</p>
    </section>
  );
}

function NoInnovations({ label }: { label: string }): ReactElement {
  return <p className="muted remark">{label} was imported, so it has no innovations.</p>;
}

interface TableProps {
  measurements: Measurement[];
  solutions: ShownSolution[];
}

/** A sequential receiver has few measurements an epoch, so each can list every solution. */
function AllSolutions({ measurements, solutions }: TableProps): ReactElement {
  return (
    <section>
      <h3>Measurements</h3>
      <table className="measurements" aria-label="Measurements">
        <thead>
          <tr>
            <td />
            <th title="The measurement minus its prediction. For least squares, it is the residual after the fit.">
              Innovation
            </th>
            <th>Its σ</th>
            <th>Usage</th>
          </tr>
        </thead>
        {measurements.map((measurement, index) => (
          <MeasurementRows key={index} measurement={measurement} solutions={solutions} />
        ))}
      </table>
      {solutions.map(
        ({ key, label, solution }) =>
          !solution.innovations && <NoInnovations key={key} label={label} />,
      )}
    </section>
  );
}

function MeasurementRows({
  measurement,
  solutions,
}: {
  measurement: Measurement;
  solutions: ShownSolution[];
}): ReactElement {
  const { label: kindLabel, unit, decimals, factor } = KINDS[measurement.kind];
  const rows = solutions.map(({ key, label, color, solution: { innovations } }) => {
    if (!innovations) return null;
    const { value, sigma, usage } = innovationOf(innovations, measurement);
    return (
      <tr key={key} className={usage === Usage.rejected ? 'rejected' : undefined}>
        <th scope="row" title={label}>
          <Swatch color={color} />
          {label}
        </th>
        <td>{compact(value)}</td>
        <td>{compact(sigma)}</td>
        <td>{USAGE_WORDS[usage]}</td>
      </tr>
    );
  });
  return (
    <tbody>
      <tr>
        <th scope="row" colSpan={4}>
          <b>
            {measurement.source} {kindLabel}, {unit}
          </b>{' '}
          {Number.isNaN(measurement.value) ? 'lost' : fixed(factor * measurement.value, decimals)}
        </th>
      </tr>
      {rows}
    </tbody>
  );
}

/** An all-in-view receiver has many measurements an epoch, so the table is of one chosen solution. */
function OneSolution({ measurements, solutions }: TableProps): ReactElement | null {
  const [chosenKey, setChosenKey] = useChoice('innovationsKey');
  const shown =
    solutions.find(({ key }) => key === chosenKey) ??
    solutions.find(({ solution }) => solution.innovations) ??
    solutions.at(0);
  if (!shown) return null;
  const { innovations, noFix } = shown.solution;
  // A filter that solves each epoch by itself predicts nothing, and has residuals after its fit.
  const title = noFix ? 'Residuals of' : 'Innovations of';
  return (
    <section>
      <h3 className="heading-with-choice">
        {title}
        <select
          className="field"
          aria-label="Whose innovations"
          value={shown.key}
          onChange={({ target }) => setChosenKey(target.value)}
        >
          {solutions.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
      </h3>
      {innovations ? (
        <InnovationTable measurements={measurements} innovations={innovations} />
      ) : (
        <NoInnovations label={shown.label} />
      )}
    </section>
  );
}

function InnovationTable({
  measurements,
  innovations,
}: {
  measurements: Measurement[];
  innovations: Innovations;
}): ReactElement {
  const cellsOf = (measurement: Measurement | undefined): ReactElement => {
    if (!measurement) return <td colSpan={2} />;
    const { value, sigma, usage } = innovationOf(innovations, measurement);
    const isValid = measurement.status === ObservationStatus.valid;
    if (!isValid || Number.isNaN(value)) {
      return (
        <td colSpan={2} className="muted">
          {isValid ? USAGE_WORDS[usage] : OBSERVATION_STATUS_NAMES[measurement.status]}
        </td>
      );
    }
    const title = `${USAGE_WORDS[usage]}; in ${KINDS[measurement.kind].unit}`;
    return (
      <>
        <td title={title} className={usage === Usage.rejected ? 'poor struck' : undefined}>
          {compact(value)}
        </td>
        <td className="muted">{compact(sigma)}</td>
      </>
    );
  };
  const isRate = ({ kind }: Measurement): boolean =>
    kind === 'pseudorangeRate' || kind === 'turnRate';
  const hasRates = measurements.some(isRate);
  const bySource = Map.groupBy(measurements, ({ source }) => source);
  return (
    <table className="innovations" aria-label="Measurements">
      <thead>
        <tr>
          <td />
          <th>m</th>
          <th>Its σ</th>
          {hasRates && <th>m/s</th>}
          {hasRates && <th>Its σ</th>}
        </tr>
      </thead>
      <tbody>
        {[...bySource].map(([source, ofSource]) => (
          <tr key={source}>
            <th scope="row">{source === 'Gyro' ? 'Gyro, °/s' : source}</th>
            {cellsOf(ofSource.find((each) => !isRate(each)))}
            {hasRates && cellsOf(ofSource.find(isRate))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
