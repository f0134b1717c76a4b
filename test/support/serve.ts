import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { scratchFolder } from './cli.js';

/** Starts a command that serves the workbench, with no display, and waits for its address. */
export async function serve(command, args, { env, ...options } = {}) {
  const noDisplay = { DISPLAY: '', WAYLAND_DISPLAY: '', SSH_CONNECTION: 'test' };
  const child = spawn(command, args, {
    ...options,
    env: { ...process.env, ...noDisplay, SPINTWIN_STATE: scratchFolder(), ...env },
  });
  const closed = once(child, 'close');
  const output = { stdout: '', stderr: '' };
  child.stderr.on('data', (text) => (output.stderr += text));
  const url = await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const address = /(http:\S+)\n/.exec((output.stdout += text));
      if (address) resolve(address[1]);
    });
    closed.then(() => reject(new Error(`It printed no address:\n${output.stderr}`)), reject);
  });
  async function stop(signal = 'SIGTERM') {
    child.kill(signal);
    const [status, endedBy] = await closed;
    return { ...output, status, signal: endedBy };
  }
  return { url, stop };
}
