import { effect } from '@preact/signals';
import { render } from 'preact';
import { parseSettings } from '../sim/scenario/overrides.js';
import { withOverrides } from './edit/overrides.js';
import { startClock } from './state/clock.js';
import { followRival, gallery } from './state/compare.js';
import { followDisk, isDirty, opened, scenarioFile, show, text } from './state/document.js';
import { host } from './state/host.js';
import { listenForCommands } from './state/keys.js';
import { guardRotor } from './state/live.js';
import { attempt, tell } from './state/notices.js';
import { followDocument } from './state/runs.js';
import { followSweep } from './state/sweep.js';
import { sideWorker } from './state/workers.js';
import { App } from './views/app.js';

/** The command line's `--set` values are written into the text, where they can be seen and changed. */
async function openFirst(): Promise<void> {
  const { scenario, settings } = await host.start();
  show(scenario);
  if (settings.length === 0) return;
  const data = await sideWorker().call('values', { path: scenario.path, text: text.value });
  scenarioFile.value!.text.value = withOverrides(text.value, data, parseSettings(settings));
}

export async function start(): Promise<void> {
  for (const follow of [
    followDocument,
    followDisk,
    followRival,
    followSweep,
    startClock,
    guardRotor,
    listenForCommands,
  ])
    follow();
  effect(
    () =>
      void (document.title = `${isDirty.value ? '• ' : ''}${opened.value ? `${opened.value.name} – ` : ''}Spintwin`),
  );
  host.lost$.subscribe(() =>
    tell({
      text: 'The workbench’s server has stopped. Start it again; your edits up to now are kept.',
      isError: true,
    }),
  );
  render(<App />, document.body);
  await attempt(openFirst);
  await attempt(async () => (gallery.value = await host.gallery()));
}
