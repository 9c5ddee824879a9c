import type { ReactElement } from 'react';
import { compact, counted } from '@shared/format';
import { inViewAt } from '@shared/insight/skyView';
import { skyUnder } from '@shared/insight/whatIf';
import { hasAltimeter } from '@shared/run/run';
import { dilutionOfPrecision, DOP_NAMES, type Dop } from '@shared/sky/dilution';
import { usePreferences } from '../state/preferences';
import type { EpochProps } from '../state/replay';
import { useView } from '../state/view';

const HEADINGS: Record<keyof Dop, string> = {
  gdop: 'GDOP',
  northDop: 'North',
  eastDop: 'East',
  downDop: 'Down',
  clockDop: 'Clock',
};

export function DopTable({ replay: { run }, epoch }: EpochProps): ReactElement {
  const whatIf = useView((view) => view.whatIf);
  const inView = inViewAt(run, epoch);
  const whatIfRun = whatIf && inViewAt(run, epoch, skyUnder(run, whatIf));
  const withAltimeter = hasAltimeter(run);
  return (
    <table className="dops" aria-label="Dilution of precision">
      <thead>
        <tr>
          <th scope="row">{withAltimeter ? 'Altimeter' : 'DOP'}</th>
          {DOP_NAMES.map((name) => (
            <th key={name}>{HEADINGS[name]}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {withAltimeter && (
          <DopRow label="with" dop={dilutionOfPrecision(inView)} satellites={inView.length} />
        )}
        <DopRow
          label={withAltimeter ? 'without' : 'as heard'}
          dop={dilutionOfPrecision(inView, false)}
          satellites={inView.length}
        />
        {whatIfRun ? (
          <DopRow
            label="what if"
            dop={dilutionOfPrecision(whatIfRun, withAltimeter)}
            satellites={whatIfRun.length}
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
