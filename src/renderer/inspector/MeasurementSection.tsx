import type { ReactElement } from 'react';
import { compact, fixed } from '@shared/format';
import { NO_SATELLITE } from '@shared/run/recording';
import type { EpochProps, ReplayProps } from '../state/replay';
import { Swatch } from '../ui/Swatch';

/** By the numbers of MeasurementKind and of Fate. */
const KINDS = [
  { name: 'range', unit: 'm', decimals: 1 },
  { name: 'range rate', unit: 'm/s', decimals: 2 },
  { name: 'height', unit: 'm', decimals: 1 },
];
const FATES = ['not reached', 'used', 'lost', 'unused', 'rejected'];

export function MeasurementSection({ replay, epoch }: EpochProps): ReactElement {
  const { firstOfEpoch } = replay.run.recording.measurements;
  const length = firstOfEpoch[epoch + 1] - firstOfEpoch[epoch];
  return (
    <section>
      <h3>Measurements</h3>
      <table className="measurements" aria-label="Measurements">
        <thead>
          <tr>
            <td />
            <th>Residual</th>
            <th>Its σ</th>
            <th>Fate</th>
          </tr>
        </thead>
        {Array.from({ length }, (_, offset) => (
          <Measurement key={offset} replay={replay} index={firstOfEpoch[epoch] + offset} />
        ))}
      </table>
    </section>
  );
}

function Measurement({
  replay: { run, solutions },
  index,
}: ReplayProps & { index: number }): ReactElement {
  const { measurements, satellites } = run.recording;
  const { name, unit, decimals } = KINDS[measurements.kind[index]];
  const satellite = measurements.satellite[index];
  const value = measurements.value[index];
  // An overlay's residuals are of another run's measurements.
  const own = solutions.filter(({ source }) => source === run);
  return (
    <tbody>
      <tr>
        <th scope="row" colSpan={4}>
          <b>
            {satellite === NO_SATELLITE ? 'Altimeter' : satellites[satellite].id} {name}, {unit}
          </b>{' '}
          {Number.isNaN(value) ? 'lost' : fixed(value, decimals)}
        </th>
      </tr>
      {own.map(({ key, label, color, solution: { residuals } }) => (
        <tr key={key}>
          <th scope="row" title={label}>
            <Swatch color={color} />
            {label}
          </th>
          <td>{compact(residuals.value[index])}</td>
          <td>{compact(Math.sqrt(residuals.variance[index]))}</td>
          <td>{FATES[residuals.fate[index]]}</td>
        </tr>
      ))}
    </tbody>
  );
}
