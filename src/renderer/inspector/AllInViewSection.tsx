import type { ReactElement } from 'react';
import { compact } from '@shared/format';
import { sourceOf } from '@shared/insight/rejections';
import { MeasurementKind, ObservationStatus, STANDING_NAMES } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import type { EpochProps } from '../state/replay';
import { useChoice } from '../state/view';
import { FATES, KINDS, SENSORS } from './measurementWords';

/** An epoch with many satellites: one row for each, and one solution at a time. */
export function AllInViewSection({
  replay: { run, ownSolutions },
  epoch,
}: EpochProps): ReactElement | null {
  const [chosenKey, setChosenKey] = useChoice('residualsKey');
  const shown = ownSolutions.find(({ key }) => key === chosenKey) ?? ownSolutions.at(0);
  if (!shown) return null;
  const { firstOfEpoch, kind, standing } = run.recording.measurements;
  const { residuals } = shown.solution;
  const indices = Array.from(
    { length: firstOfEpoch[epoch + 1] - firstOfEpoch[epoch] },
    (_, i) => firstOfEpoch[epoch] + i,
  );
  if (indices.length === 0) {
    return (
      <section>
        <p className="muted">Nothing was measured at this epoch.</p>
      </section>
    );
  }

  const cells = (index: number | undefined): ReactElement => {
    if (index === undefined) return <td colSpan={2} />;
    const fate = residuals.fate[index];
    const { factor, unit } = KINDS[kind[index]];
    const flaw =
      standing && standing[index] !== ObservationStatus.valid
        ? STANDING_NAMES[standing[index]]
        : undefined;
    if (flaw || Number.isNaN(residuals.value[index])) {
      return (
        <td colSpan={2} className="muted">
          {flaw ?? FATES[fate]}
        </td>
      );
    }
    const title = `${FATES[fate]}; in ${unit}`;
    return (
      <>
        <td title={title} className={fate === Usage.rejected ? 'poor struck' : undefined}>
          {compact(factor * residuals.value[index])}
        </td>
        <td className="muted">{compact(factor * Math.sqrt(residuals.variance[index]))}</td>
      </>
    );
  };
  const isRate = (index: number): boolean =>
    kind[index] === MeasurementKind.rangeRate || kind[index] === MeasurementKind.turnRate;
  const bySource = Map.groupBy(indices, (index) => sourceOf(run.recording, index));
  const hasRates = indices.some(isRate);
  return (
    <section>
      <h3 className="residuals-heading">
        Residuals of
        <select
          className="field"
          aria-label="Whose residuals"
          value={shown.key}
          onChange={({ target }) => setChosenKey(target.value)}
        >
          {ownSolutions.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
      </h3>
      <table className="residuals" aria-label="Measurements">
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
              <th scope="row">
                {source === 'gyro' ? 'Gyro, °/s' : (SENSORS.get(source) ?? source)}
              </th>
              {cells(ofSource.find((index) => !isRate(index)))}
              {hasRates && cells(ofSource.find(isRate))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
