import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { listenForKeys } from './keys/useKey';
import { showFailure } from './state/notices';
import { loadPreferences } from './state/preferences';
import { connectToServer } from './state/serverEvents';
import { Workbench } from './workbench/Workbench';

// The first URL has set the cookie; the token should not stay in the address bar.
history.replaceState(null, '', `/${location.hash}`);
connectToServer();
listenForKeys();
await loadPreferences().catch(showFailure);

const root = document.getElementById('root');
if (root) createRoot(root).render(<Workbench />);
