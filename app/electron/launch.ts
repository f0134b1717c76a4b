// Starts the desktop window from Node.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { HostOptions } from '../host/session.js';
import { PACKAGE_ROOT } from '../node/package-root.js';

export const ELECTRON_MAIN = join(PACKAGE_ROOT, 'dist/app/electron/main.js');

/** An Electron that fails sooner than this never showed a window. */
const START_MS = 10_000;

export function hasDisplay(): boolean {
  const { DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  return process.platform === 'darwin' || process.platform === 'win32'
    ? !SSH_CONNECTION
    : Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** The binary, where it is installed. The package is not imported, since that would start its download. */
export function findElectron(): string | undefined {
  let folder: string;
  try {
    folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
  const pathFile = join(folder, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

/** Resolves when the window closes: with false if it could not open. */
export function runDesktop(binary: string, { path, settings }: HostOptions): Promise<boolean> {
  // Editors built on Electron set this in their terminals, and it would turn the binary into plain Node.
  const { ELECTRON_RUN_AS_NODE: _asNode, ...env } = process.env;
  const child = spawn(binary, [ELECTRON_MAIN, path, ...settings.map((setting) => `--set=${setting}`)], {
    stdio: 'inherit',
    env,
  });
  const startedAtMs = Date.now();
  let wasStopped = false;
  const stop = (signal: NodeJS.Signals): void => {
    wasStopped = true;
    child.kill(signal);
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return new Promise((resolve) => {
    const finish = (status: number | null): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      const opened = status === 0 || wasStopped || Date.now() - startedAtMs > START_MS;
      if (opened) process.exitCode = status ?? 1;
      resolve(opened);
    };
    child.once('error', () => finish(null)).once('exit', finish);
  });
}
