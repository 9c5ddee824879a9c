import { Info } from 'lucide-react';
import type { ReactElement } from 'react';
import { useWorkspace } from '../state/workspace';
import { withoutFlags } from '../tracks/findings';
import { Popover } from '../ui/Popover';

/** What is real and what is simulated, for a run that could be taken for a real one. */
export function ProvenanceBar(): ReactElement | null {
  const open = useWorkspace(({ replay }) => replay?.parts.open);
  const remarks = open?.summary.remarks?.join(' ');
  if (!open || !remarks) return null;
  const notes = open.run.scenario.source?.notes ?? [];
  return (
    <div className="provenance-bar">
      <p role="note" aria-label="What is simulated" title={remarks}>
        {remarks}
      </p>
      <Popover icon={Info} label="Where it came from">
        <ul className="provenance">
          {[remarks, ...notes.map(withoutFlags)].map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </Popover>
    </div>
  );
}
