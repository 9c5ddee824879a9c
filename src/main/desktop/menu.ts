import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '@shared/api';

export interface MenuActions {
  send: (command: MenuCommand) => void;
  go: (offset: number) => void;
  chooseFiles: () => void;
}

export function menuTemplate(
  platform: NodeJS.Platform,
  { send, go, chooseFiles }: MenuActions,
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
    // Chromium itself follows a mouse's back and forward buttons.
    {
      label: '&Go',
      submenu: [
        { label: 'Back', accelerator: isMac ? 'Cmd+[' : 'Alt+Left', click: () => go(-1) },
        { label: 'Forward', accelerator: isMac ? 'Cmd+]' : 'Alt+Right', click: () => go(1) },
      ],
    },
    { role: 'windowMenu' },
    { role: 'help', submenu: [{ label: 'Keys', click: () => send('keys') }] },
  ];
  return isMac ? [{ role: 'appMenu' }, ...menus] : menus;
}
