import { useState, type ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import { joinFilter, type FilterParts } from '@shared/filterText';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { useLoaded } from '../api/useLoaded';
import { FilterFields } from '../fields/FilterFields';
import { filtersProblem, unusedFilter } from '../fields/filterForm';
import { JobDialog } from '../jobs/JobDialog';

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
  const [filter, setFilter] = useState<FilterParts>(() =>
    unusedFilter(
      catalog,
      run.solutions.map((each) => each.filter),
    ),
  );
  return (
    <JobDialog
      title={`Add a filter to run ${run.id}`}
      className="wide-dialog"
      obstacle={filtersProblem(catalog, [filter])}
      start={() => api.addFilters(run.id, [joinFilter(filter)])}
    >
      <FilterFields catalog={catalog} filter={filter} onChange={setFilter} />
    </JobDialog>
  );
}
