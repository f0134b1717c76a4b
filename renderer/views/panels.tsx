// The panels beside the stage, and their tabs.
import type { JSX } from 'preact';
import { panel } from '../state/layout.js';
import { feed, report } from '../state/runs.js';
import { Choice } from '../ui/buttons.js';
import { Findings } from './findings.js';
import { Headlines } from './headlines.js';
import { Rotor } from './rotor/rotor.js';
import { Tune } from './tune/tune.js';

function FindingCount(): JSX.Element | null {
  const count = report.value?.findings.length;
  return count ? <i class={`count ${report.value!.verdict}`}>{count}</i> : null;
}

export function Panels(): JSX.Element {
  const hasRotor = feed.value.kind !== 'simulated';
  const shown = panel.value === 'Rotor' && !hasRotor ? 'Findings' : panel.value;
  const View = { Findings, Tune, Rotor }[shown];
  const options = {
    Findings: (
      <>
        Findings <FindingCount />
      </>
    ),
    Tune: 'Tune',
    ...(hasRotor && { Rotor: 'Rotor' }),
  };
  return (
    <section class="pane" aria-label="Panels">
      <header>
        <Choice
          isTabs
          label="Panels"
          options={options}
          value={shown}
          onChange={(name) => (panel.value = name)}
        />
        <span class="spacer" />
        <Headlines />
      </header>
      <View />
    </section>
  );
}
