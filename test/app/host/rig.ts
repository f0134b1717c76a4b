import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostSession } from '../../../app/host/session.js';
import { Store } from '../../../app/host/store.js';
import { scratchFolder } from '../../support/cli.js';

export const SCENARIO = 'duration: 1 s\n';

/** Options that start on main.yaml in a new folder with these files. */
export function optionsFor(files = {}, settings = []) {
  const folder = scratchFolder({ 'main.yaml': SCENARIO, ...files });
  return { path: join(folder, 'main.yaml'), settings, folder, store: new Store(scratchFolder()) };
}

/** A page's view of a session, once it has started. `refusal` gives the problem of a call that must fail. */
export async function pageOn(options, dialogs?) {
  const notices = [];
  const session = new HostSession(options, (notice) => notices.push(notice), dialogs);
  async function call(name, ...args) {
    const { value, failure } = await session.call(name, args);
    if (failure) throw new Error(failure.problem);
    return value;
  }
  const refusal = async (name, ...args) => (await session.call(name, args)).failure?.problem;
  const read = async (reference, from = options.path) =>
    Buffer.from((await call('readNamed', reference, from)).bytes).toString();
  const onDisk = (name) => readFileSync(join(options.folder, name), 'utf8');
  return { ...options, ...(await call('start')), session, notices, call, refusal, read, onDisk };
}

export async function until(condition) {
  for (const limit = Date.now() + 60_000; !(await condition()); await sleep(20)) {
    if (Date.now() > limit) throw new Error(`Never true: ${condition}`);
  }
}
