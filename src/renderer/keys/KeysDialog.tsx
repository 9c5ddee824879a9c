import './keys.css';
import type { ReactElement } from 'react';
import { closeDialog } from '../state/dialogs';
import { Dialog, Footer } from '../ui/Dialog';
import { KEYS } from './useKey';

const GROUPS = Map.groupBy(Object.values(KEYS), ({ group }) => group);

export function KeysDialog(): ReactElement {
  return (
    <Dialog title="Keys" className="wide-dialog" onDismiss={closeDialog}>
      <div className="key-groups">
        {[...GROUPS].map(([group, entries]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {entries.map(({ keys, does }) => (
                <div key={does}>
                  <dt>
                    {keys.map((key) => (
                      <kbd key={key}>{key}</kbd>
                    ))}
                  </dt>
                  <dd>{does}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
      <p className="muted">
        Tab reaches every control, and ↑ ↓ move in the event list. Once Tab has led to the map, the
        globe or a divider, the arrows move that, and + and − zoom.
      </p>
      <Footer onClose={closeDialog} />
    </Dialog>
  );
}
