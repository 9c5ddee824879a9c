import './runs.css';
import { FolderOpen, Plus, RadioTower } from 'lucide-react';
import { useEffect, useRef, type ReactElement } from 'react';
import { flushSync } from 'react-dom';
import { create } from 'zustand';
import { RUN_ORDERS, searchRuns, type RunOrderName } from '@shared/view/searchRuns';
import { chooseAndOpenFiles } from '../files/openFiles';
import { useKey } from '../keys/useKey';
import { ArchivePanel, ArchiveTroubles } from '../layout/ArchivePanel';
import { openDialog } from '../state/dialogs';
import { setView } from '../state/view';
import { useWorkspace } from '../state/workspace';
import { IconButton } from '../ui/buttons';
import { RunItem } from './RunItem';

const SORT_LABELS: Record<RunOrderName, string> = {
  newest: 'Newest',
  oldest: 'Oldest',
  name: 'Name',
  error: 'Error',
};
const FIRST_LISTED = 25;

interface Listing {
  query: string;
  order: RunOrderName;
  listed: number;
}

/** This is held outside the panel, which is unmounted while the experiments are shown. */
const useListing = create<Listing>(() => ({ query: '', order: 'newest', listed: FIRST_LISTED }));
const setListing = useListing.setState;

export function RunsPanel(): ReactElement {
  const { runs, trash, selectedId, listFailure, health } = useWorkspace();
  const { query, order, listed } = useListing();
  const search = useRef<HTMLInputElement>(null);
  useKey('search', () => {
    // A hidden field cannot take the focus.
    flushSync(() => setView({ maximized: null }));
    search.current?.select();
  });
  const found = searchRuns(runs ?? [], query).sort(RUN_ORDERS[order]);
  // The open run is always listed, however far down it is, and whatever is searched for.
  const shown = found.filter(({ id }, index) => index < listed || id === selectedId);
  const unmatched = runs?.find((run) => run.id === selectedId && !shown.includes(run));
  const emptiness = runs?.length === 0 ? 'No runs yet.' : 'No run matches.';

  const list = useRef<HTMLDivElement>(null);
  const isSelectedListed = runs?.some(({ id }) => id === selectedId);
  useEffect(() => {
    list.current?.querySelector('.selected')?.scrollIntoView({ block: 'nearest' });
  }, [selectedId, isSelectedListed]);
  const relist = (changes: Partial<Listing>): void => {
    setListing(changes);
    list.current?.scrollTo({ top: 0 });
  };

  const tools = (
    <>
      <IconButton
        icon={RadioTower}
        label="Solve a receiver’s observations"
        onClick={() => openDialog({ kind: 'solve' })}
      />
      <IconButton icon={FolderOpen} label="Open files" shortcut="O" onClick={chooseAndOpenFiles} />
      <IconButton
        icon={Plus}
        label="New run"
        shortcut="R"
        isPrimary
        onClick={() => openDialog({ kind: 'new-run' })}
      />
    </>
  );
  return (
    <ArchivePanel title="Runs" tools={tools}>
      <div className="run-search" role="search" aria-label="Run search">
        <input
          ref={search}
          className="field"
          type="search"
          aria-label="Search the runs"
          placeholder="Search runs"
          value={query}
          onChange={(event) => relist({ query: event.target.value })}
        />
        <select
          className="field"
          aria-label="Sort by"
          value={order}
          onChange={(event) => relist({ order: event.target.value as RunOrderName })}
        >
          {Object.entries(SORT_LABELS).map(([name, label]) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
      </div>
      <div ref={list} className="run-list">
        <ArchiveTroubles />
        {listFailure && !health?.damage && <p className="run-hint poor">{listFailure}</p>}
        {!listFailure && found.length === 0 && (
          <p className="run-hint muted">{runs ? emptiness : 'Loading…'}</p>
        )}
        <ul aria-label="Run list">
          {shown.map((run) => (
            <RunItem key={run.id} run={run} isSelected={run.id === selectedId} />
          ))}
        </ul>
        {found.length > shown.length && (
          <button className="run-link" onClick={() => setListing({ listed: 4 * listed })}>
            {found.length - shown.length} more…
          </button>
        )}
        {unmatched && (
          <>
            <p className="run-caption muted">Open, but not a match</p>
            <ul aria-label="Open run">
              <RunItem key={unmatched.id} run={unmatched} isSelected />
            </ul>
          </>
        )}
        {trash.length > 0 && (
          <button className="run-link" onClick={() => openDialog({ kind: 'trash' })}>
            {trash.length} deleted…
          </button>
        )}
      </div>
    </ArchivePanel>
  );
}
