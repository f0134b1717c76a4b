// The window: the stage over the timeline, and beside them the panels over the editor.
import type { JSX } from 'preact';
import { droppedCapture } from '../state/drops.js';
import { dialog, panel, remembered, stage, STAGES } from '../state/layout.js';
import { dismiss, notices } from '../state/notices.js';
import { feed } from '../state/runs.js';
import { Choice } from '../ui/buttons.js';
import { Icon } from '../ui/icons.js';
import { Split } from '../ui/split.js';
import { Compare, CompareControls } from './compare.js';
import { CaptureDialog, DropVeil } from './drop.js';
import { Editor } from './editor/editor.js';
import { Findings, headlines, report } from './findings.js';
import { Gallery } from './gallery.js';
import { Plots } from './plots/plots.js';
import { Rotor } from './rotor.js';
import { Shortcuts } from './shortcuts.js';
import { Spinner, SpinnerControls } from './spinner/spinner.js';
import { Timeline } from './timeline/timeline.js';
import { Transport } from './timeline/transport.js';
import { TopBar } from './top-bar.js';
import { MapControls, MapView } from './tune/map.js';
import { Tune } from './tune/tune.js';

const shares = {
  main: remembered<number>('main', 0.635),
  stage: remembered<number>('stage', 0.575),
  panel: remembered<number>('panel', 0.51),
};

function Stage(): JSX.Element {
  const View = { Spinner, Plots, Map: MapView, Compare }[stage.value];
  return (
    <section class="pane" aria-label="Stage">
      <header>
        <Choice
          isTabs
          label="Views"
          options={Object.fromEntries(STAGES.map((name) => [name, name]))}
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

function Headlines(): JSX.Element {
  return (
    <ul class="headlines" aria-label="Figures">
      {report.value &&
        headlines(report.value).map(([name, value]) => (
          <li>
            <small>{name}</small> <b>{value}</b>
          </li>
        ))}
    </ul>
  );
}

function FindingCount(): JSX.Element | null {
  const count = report.value?.findings.length;
  return count ? <i class={`count ${report.value!.verdict}`}>{count}</i> : null;
}

function Panels(): JSX.Element {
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

function Overlays(): JSX.Element {
  return (
    <>
      {dialog.value === 'gallery' && <Gallery />}
      {dialog.value === 'shortcuts' && <Shortcuts />}
      {droppedCapture.value && <CaptureDialog key={droppedCapture.value} file={droppedCapture.value} />}
      <DropVeil />
      <div class="notices" role="log" aria-label="Notices">
        {notices.value.map((notice) => (
          <div class={notice.isError ? 'notice error' : 'notice'}>
            <p>{notice.text}</p>
            {notice.action && (
              <button
                type="button"
                class="link"
                onClick={() => {
                  dismiss(notice);
                  notice.action!.run();
                }}
              >
                {notice.action.label}
              </button>
            )}
            <button type="button" aria-label="Dismiss" onClick={() => dismiss(notice)}>
              <Icon name="close" />
            </button>
          </div>
        ))}
      </div>
    </>
  );
}

export function App(): JSX.Element {
  return (
    <>
      <TopBar />
      <main>
        <Split direction="row" label="Width of the views" share={shares.main}>
          <Split direction="column" label="Height of the stage" share={shares.stage}>
            <Stage />
            <section class="pane" aria-label="Time">
              <Transport />
              <Timeline />
            </section>
          </Split>
          <Split direction="column" label="Height of the panels" share={shares.panel}>
            <Panels />
            <Editor />
          </Split>
        </Split>
      </main>
      <Overlays />
    </>
  );
}
