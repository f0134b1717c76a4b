import { unwatchFile, watchFile } from 'node:fs';

const POLL_MS = 250;

/**
 * Tells when files change. It polls paths and does not follow inodes, so it also sees an editor that
 * saves by renaming, a folder that is replaced, and a file on a network disk.
 */
export class Watcher {
  private readonly listeners = new Map<string, () => void>();

  constructor(private readonly onChange: (path: string) => void) {}

  add(path: string): void {
    if (this.listeners.has(path)) return;
    const listener = (): void => this.onChange(path);
    this.listeners.set(path, listener);
    watchFile(path, { interval: POLL_MS, persistent: false }, listener);
  }

  close(): void {
    for (const [path, listener] of this.listeners) unwatchFile(path, listener);
    this.listeners.clear();
  }
}
