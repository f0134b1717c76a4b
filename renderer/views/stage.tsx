// The large view, and its tabs.
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { stage, STAGES } from '../state/layout.js';
import { run } from '../state/runs.js';
import { Choice } from '../ui/buttons.js';
import { Compare, CompareControls } from './compare.js';
import { Plots } from './plots/plots.js';
import { hasOnlyTasks, Spinner, SpinnerControls } from './spinner/spinner.js';
import { MapControls, MapView } from './tune/map.js';

const firstTab = computed(() => (run.value && hasOnlyTasks(run.value) ? 'Tasks' : 'Spinner'));

export function Stage(): JSX.Element {
  const View = { Spinner, Plots, Map: MapView, Compare }[stage.value];
  return (
    <section class="pane" aria-label="Stage">
      <header>
        <Choice
          isTabs
          label="Views"
          options={{ ...Object.fromEntries(STAGES.map((name) => [name, name])), Spinner: firstTab }}
          value={stage.value}
          onChange={(name) => (stage.value = name)}
        />
        <span class="spacer" />
        {stage.value === 'Map' && <MapControls />}
        {stage.value === 'Compare' && <CompareControls />}
        {['Spinner', 'Compare'].includes(stage.value) && (
          <SpinnerControls hasBeside={stage.value === 'Spinner'} />
        )}
      </header>
      <View />
    </section>
  );
}
