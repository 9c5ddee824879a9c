import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '@shared/api';

export function menuTemplate(
  platform: NodeJS.Platform,
  send: (command: MenuCommand) => void,
  chooseFiles: () => void,
): MenuItemConstructorOptions[] {
  const isMac = platform === 'darwin';
  const menus: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        { label: 'New Run…', accelerator: 'CmdOrCtrl+N', click: () => send('new-run') },
        { label: 'Open…', accelerator: 'CmdOrCtrl+O', click: chooseFiles },
        { label: 'Solve Observations…', click: () => send('solve') },
        {
          label: 'Scenario Editor…',
          accelerator: 'CmdOrCtrl+Shift+N',
          click: () => send('edit-scenario'),
        },
        { type: 'separator' },
        { label: 'Plan the Sky…', click: () => send('plan-sky') },
        { label: 'New Experiment…', click: () => send('new-experiment') },
        {
          label: 'Experiments',
          accelerator: 'CmdOrCtrl+Shift+E',
          click: () => send('experiments'),
        },
        { type: 'separator' },
        { label: 'Export…', accelerator: 'CmdOrCtrl+E', click: () => send('export') },
        { label: 'Settings…', accelerator: 'CmdOrCtrl+,', click: () => send('settings') },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
    { role: 'help', submenu: [{ label: 'Keys', click: () => send('keys') }] },
  ];
  return isMac ? [{ role: 'appMenu' }, ...menus] : menus;
}
