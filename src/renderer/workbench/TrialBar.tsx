import { ArrowLeft } from 'lucide-react';
import type { ReactElement } from 'react';
import { useExperiments } from '../state/experiments';
import { showScreen } from '../state/view';
import { useWorkspace } from '../state/workspace';

/** The way back from a trial that is being replayed. */
export function TrialBar(): ReactElement | null {
  const { open, trialName } = useExperiments();
  const runName = useWorkspace(
    ({ runs, selectedId }) => runs?.find(({ id }) => id === selectedId)?.name,
  );
  if (!open || runName !== trialName) return null;
  return (
    <div className="trial-bar">
      <button
        className="button"
        title="Back to the experiment (E)"
        onClick={() => showScreen('experiments')}
      >
        <ArrowLeft size={14} aria-hidden />
        Back to the experiment
      </button>
      <span>This is one trial of “{open.name}”.</span>
    </div>
  );
}
