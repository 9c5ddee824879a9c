import type { ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import { joinFilter } from '@shared/filterText';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { useLoaded } from '../api/useLoaded';
import { FilterFields } from '../fields/FilterFields';
import { filtersProblem, unusedFilter } from '../fields/filterForm';
import { JobDialog } from '../jobs/JobDialog';
import { useDraft } from '../ui/useDraft';

export function AddFilterDialog({ run }: { run: RunSummary }): ReactElement | null {
  const catalog = useLoaded(api.filters);
  return catalog && <AddFilterForm run={run} catalog={catalog} />;
}

function AddFilterForm({
  run,
  catalog,
}: {
  run: RunSummary;
  catalog: FilterCatalog;
}): ReactElement {
  const used = run.solutions.map((each) => each.filter);
  const { draft: filter, change, hasChanges } = useDraft(() => unusedFilter(catalog, used));
  return (
    <JobDialog
      title={`Add a filter to run ${run.id}`}
      className="wide-dialog"
      hasChanges={hasChanges}
      obstacle={filtersProblem(catalog, [filter])}
      start={() => api.addFilters(run.id, [joinFilter(filter)])}
    >
      <FilterFields catalog={catalog} filter={filter} onChange={change} />
    </JobDialog>
  );
}
