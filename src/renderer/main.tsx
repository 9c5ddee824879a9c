import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { listenForKeys } from './keys/useKey';
import { watchDeletions } from './runs/trash';
import { keepView } from './state/keepView';
import { startNavigation } from './state/navigation';
import { showFailure } from './state/notices';
import { loadPreferences } from './state/preferences';
import { guardDoubleClicks } from './workbench/doubleClicks';
import { connectToServer } from './workbench/serverEvents';
import { Workbench } from './workbench/Workbench';

keepView();
startNavigation();
watchDeletions();
connectToServer();
listenForKeys();
guardDoubleClicks();
await loadPreferences().catch(showFailure);

const root = document.getElementById('root');
if (root) createRoot(root).render(<Workbench />);
