import './compare.css';
import { Layers, Plus } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { differencePlots } from '@shared/series/statePlots';
import { LowerPanel } from '../plots/LowerPanel';
import { openDialog } from '../state/dialogs';
import type { ReplayProps } from '../state/replay';
import { summaryOf } from '../state/workspace';
import { MeasuresTable } from './MeasuresTable';

export function ComparePanel({ replay }: ReplayProps): ReactElement {
  const plots = useMemo(() => differencePlots(replay), [replay]);
  const tools = (
    <>
      <button
        className="button"
        onClick={() => openDialog({ kind: 'add-filter', run: summaryOf(replay) })}
      >
        <Plus size={14} aria-hidden />
        Add filter
      </button>
      <button
        className="button"
        onClick={() => openDialog({ kind: 'overlay', run: summaryOf(replay) })}
      >
        <Layers size={14} aria-hidden />
        Overlay
      </button>
    </>
  );
  return (
    <LowerPanel
      replay={replay}
      plots={plots}
      hint="Show two solutions or more to plot their difference."
      tools={tools}
      mostPlots={replay.allSolutions.length - 1}
    >
      <MeasuresTable replay={replay} />
    </LowerPanel>
  );
}
