import { resolve } from 'node:path';
import { parseSettings } from '../../sim/scenario/overrides.js';
import { scenarioPath } from '../node/open-scenario.js';
import { readText } from './scenarios.js';
import type { HostOptions } from './session.js';
import { stateFolder, Store } from './store.js';

/**
 * What the command line asks the workbench to start on. A scenario with a fault in its text is let
 * through, since the editor is the place to mend it.
 */
export function hostOptions(
  reference = 'off-by-one',
  settings: readonly string[] = [],
  folder = process.cwd(),
): HostOptions {
  const path = resolve(scenarioPath(reference));
  readText(path);
  parseSettings(settings);
  const store = new Store(resolve(stateFolder()));
  store.vouchFor(path);
  return { path, settings, folder, store };
}
