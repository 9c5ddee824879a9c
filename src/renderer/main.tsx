import '@fontsource-variable/inter';
import './ui/theme.css';
import './ui/controls.css';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { connectToServer } from './state/serverEvents';

// The first URL has set the cookie; the token should not stay in the address bar.
history.replaceState(null, '', '/');
connectToServer();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
