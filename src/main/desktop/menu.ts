import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '@shared/api';

export function menuTemplate(
  platform: NodeJS.Platform,
  send: (command: MenuCommand) => void,
): MenuItemConstructorOptions[] {
  const isMac = platform === 'darwin';
  const menus: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        { label: 'New Run…', accelerator: 'CmdOrCtrl+N', click: () => send('new-run') },
        { label: 'Export CSV…', accelerator: 'CmdOrCtrl+E', click: () => send('export-csv') },
        { type: 'separator' },
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
  return isMac ? [{ role: 'appMenu' }, ...menus] : menus;
}
