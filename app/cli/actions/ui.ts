import { spawn } from 'node:child_process';
import { findElectron, hasDisplay, runDesktop } from '../../electron/launch.js';
import { hostOptions } from '../../host/options.js';
import { requirePage, UI_FOLDER } from '../../host/page.js';
import type { HostOptions } from '../../host/session.js';
import { startServer } from '../../server/server.js';
import { print } from '../terminal.js';

interface UiOptions {
  readonly set?: string[];
  readonly browser?: boolean;
  readonly open: boolean;
  readonly port?: number;
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openBrowser(url: string): void {
  const [command, ...args] = OPENERS[process.platform] ?? ['xdg-open'];
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}

/** False, with the reason on standard error, where there can be no window. */
async function showWindow(host: HostOptions): Promise<boolean> {
  const electron = findElectron();
  if (hasDisplay() && electron && (await runDesktop(electron, host))) return true;
  const reason = !hasDisplay()
    ? 'There is no display'
    : electron
      ? 'Electron could not start'
      : 'Electron is not installed';
  console.error(`${reason}, so the workbench is served to a browser.`);
  return false;
}

export async function ui(
  scenario: string | undefined,
  { set, browser, open, port }: UiOptions,
): Promise<void> {
  const host = hostOptions(scenario, set);
  requirePage(UI_FOLDER);
  if (!browser && open && port === undefined && (await showWindow(host))) return;

  const server = await startServer(host, port);
  // The signal is raised again once every rotor has been told to stop.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    let isStopping = false;
    process.on(signal, async () => {
      // Ctrl+C under npm comes twice: from the terminal, and from npm.
      if (isStopping) return;
      isStopping = true;
      await server.close();
      process.removeAllListeners(signal).kill(process.pid, signal);
    });
  }
  print(`The workbench is at ${server.url}`);
  console.error('Press Ctrl+C to stop it.');
  if (open && hasDisplay()) openBrowser(server.url);
}
