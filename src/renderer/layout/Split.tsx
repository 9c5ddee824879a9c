import { Fragment, type ReactElement, type ReactNode } from 'react';
import { Group, Panel, Separator, type Layout } from 'react-resizable-panels';
import { setPreferences, usePreferences } from '../state/preferences';

export interface Pane {
  id: string;
  /** This is its default share of the split, in percent. */
  share: number;
  minPx: number;
  content: ReactNode;
}

interface SplitProps {
  orientation: 'horizontal' | 'vertical';
  panes: Pane[];
}

/** Lays out panes with dividers between them, whose positions are remembered. */
export function Split({ orientation, panes }: SplitProps): ReactElement {
  const id = panes.map((pane) => pane.id).join('-');
  const saved: Layout | undefined = usePreferences.getState().layouts[id];
  const onLayoutChanged = (
    layout: Layout,
    { isUserInteraction }: { isUserInteraction: boolean },
  ): void => {
    if (isUserInteraction) {
      void setPreferences({ layouts: { ...usePreferences.getState().layouts, [id]: layout } });
    }
  };
  return (
    <Group orientation={orientation} defaultLayout={saved} onLayoutChanged={onLayoutChanged}>
      {panes.map((pane, index) => (
        <Fragment key={pane.id}>
          {index > 0 && (
            <Separator className="divider" aria-label={`Divider before the ${pane.id}`} />
          )}
          <Panel id={pane.id} className="pane" defaultSize={`${pane.share}%`} minSize={pane.minPx}>
            {pane.content}
          </Panel>
        </Fragment>
      ))}
    </Group>
  );
}
