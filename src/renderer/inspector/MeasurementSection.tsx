import type { ReactElement } from 'react';
import { compact, fixed } from '@shared/format';
import { sourceOf } from '@shared/insight/rejections';
import { Usage } from '@shared/run/solution';
import type { EpochProps, ReplayProps } from '../state/replay';
import { Swatch } from '../ui/Swatch';
import { FATES, KINDS, SENSORS } from './measurementWords';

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
            <th>Usage</th>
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
  replay: { run, ownSolutions },
  index,
}: ReplayProps & { index: number }): ReactElement {
  const { measurements } = run.recording;
  const { name, unit, decimals, factor } = KINDS[measurements.kind[index]];
  const sensor = sourceOf(run.recording, index);
  const value = factor * measurements.value[index];
  return (
    <tbody>
      <tr>
        <th scope="row" colSpan={4}>
          <b>
            {SENSORS.get(sensor) ?? sensor} {name}, {unit}
          </b>{' '}
          {Number.isNaN(value) ? 'lost' : fixed(value, decimals)}
        </th>
      </tr>
      {ownSolutions.map(({ key, label, color, solution: { residuals } }) => (
        <tr key={key} className={residuals.fate[index] === Usage.rejected ? 'rejected' : undefined}>
          <th scope="row" title={label}>
            <Swatch color={color} />
            {label}
          </th>
          <td>{compact(factor * residuals.value[index])}</td>
          <td>{compact(factor * Math.sqrt(residuals.variance[index]))}</td>
          <td>{FATES[residuals.fate[index]]}</td>
        </tr>
      ))}
    </tbody>
  );
}
