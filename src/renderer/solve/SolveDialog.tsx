import './solve.css';
import { useState, type ReactElement } from 'react';
import type { FilterCatalog, Job, SolveDefaults } from '@shared/api';
import { joinFilter, splitFilter, type FilterParts } from '@shared/filterText';
import { maskSchema } from '@shared/sky/planning';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { FilterList } from '../fields/FilterFields';
import { filtersProblem } from '../fields/filterForm';
import { NameField } from '../fields/Labelled';
import { useOwnSolveFiles, useSolveFiles, type RinexFile } from '../files/openedFiles';
import { JobDialog } from '../jobs/JobDialog';
import { useLoaded } from '../state/dialogs';
import { optionsProblem } from '../tracks/optionsDraft';
import { NO_CORRECTIONS } from '../tracks/TrackReading';
import { NumberInput, type TypedNumber } from '../ui/NumberInput';
import { useDraft } from '../ui/useDraft';
import { RinexList, TruthFileFields, TruthPointField } from './SolveFields';

interface SolveDraft {
  point: string;
  maskInput: TypedNumber;
  filters: FilterParts[];
  hasAtmosphere: boolean;
  name: string;
}

export function SolveDialog(): ReactElement | null {
  const loaded = useLoaded(() => Promise.all([api.solveDefaults(), api.filters()]));
  useOwnSolveFiles();
  return loaded && <SolveForm defaults={loaded[0]} catalog={loaded[1]} />;
}

function whatIsMissing(files: RinexFile[]): string | undefined {
  const kinds = files.map(({ report }) => report.kind);
  if (kinds.length === 0) {
    return 'Add a receiver’s observation file, and a navigation file of the same day.';
  }
  if (!kinds.includes('observations')) return 'Add an observation file: it has the measurements.';
  if (!kinds.includes('navigation')) {
    return 'Add a navigation file of the same day: it has the orbits.';
  }
  return undefined;
}

/** Turns a real receiver's files into a run. */
function SolveForm({
  defaults,
  catalog,
}: {
  defaults: SolveDefaults;
  catalog: FilterCatalog;
}): ReactElement {
  const { rinex, truth } = useSolveFiles();
  const { draft, change, hasChanges } = useDraft<SolveDraft>(() => ({
    point: '',
    maskInput: defaults.maskDeg,
    filters: defaults.filters.map(splitFilter),
    hasAtmosphere: true,
    name: '',
  }));
  const { point, maskInput, filters, hasAtmosphere, name } = draft;
  // Corrections hold only for the file that they were made to.
  const [corrected, setCorrected] = useState({ file: truth, options: NO_CORRECTIONS });
  const truthOptions = corrected.file === truth ? corrected.options : NO_CORRECTIONS;

  const mask = maskSchema.safeParse(maskInput);
  const missing = whatIsMissing(rinex);
  const obstacle = [
    truth && optionsProblem(truthOptions),
    mask.error && `The mask ${mask.error.issues[0].message}.`,
    filtersProblem(catalog, filters),
  ].find((each) => typeof each === 'string');
  const start = (): Promise<Job> => {
    const request = {
      filters: filters.map(joinFilter),
      maskDeg: mask.data,
      hasAtmosphere,
      name: name.trim() || undefined,
      ...(truth
        ? { truthOptions: trackOptionsSchema.parse(truthOptions) }
        : { truthPoint: point.trim() || undefined }),
    };
    return api.startSolve(
      request,
      rinex.map(({ file }) => file),
      truth ?? undefined,
    );
  };

  return (
    <JobDialog
      title="Solve observations"
      className="file-dialog"
      action="Solve"
      hasChanges={hasChanges || rinex.length > 0 || truth !== null}
      obstacle={obstacle ?? null}
      isWaiting={missing !== undefined}
      start={start}
    >
      <div className="form">
        <span>Files</span>
        <RinexList files={rinex} />
        {missing && <p className="warning">{missing}</p>}

        <span>Truth</span>
        {truth ? (
          <TruthFileFields
            key={truth.name}
            file={truth}
            options={truthOptions}
            onChange={(options) => setCorrected({ file: truth, options })}
          />
        ) : (
          <TruthPointField point={point} onChange={(typed) => change({ point: typed })} />
        )}

        <label htmlFor="solve-mask">Mask, °</label>
        <div className="solve-row">
          <NumberInput
            id="solve-mask"
            className="field"
            placeholder={String(defaults.maskDeg)}
            aria-invalid={!mask.success}
            value={maskInput}
            onChange={(typed) => change({ maskInput: typed })}
            max={90}
          />
          <label
            className="solve-switch"
            title="No ionosphere or troposphere is taken out of the pseudoranges"
          >
            <input
              type="checkbox"
              checked={!hasAtmosphere}
              onChange={() => change({ hasAtmosphere: !hasAtmosphere })}
            />
            A simulation with no atmosphere
          </label>
        </div>

        <span>Filters</span>
        <FilterList
          isFolding
          catalog={catalog}
          filters={filters}
          onChange={(chosen) => change({ filters: chosen })}
        />

        <NameField
          value={name}
          onChange={(typed) => change({ name: typed })}
          placeholder="That of the observation file"
        />
      </div>
    </JobDialog>
  );
}
