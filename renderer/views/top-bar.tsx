import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { isBare } from '../edit/assumptions.js';
import type { Feed } from '../engine/protocol.js';
import { COMMANDS, runCommand, type CommandName } from '../state/commands.js';
import { files, opened, revert } from '../state/document.js';
import { history } from '../state/edited-file.js';
import { panel } from '../state/layout.js';
import { session } from '../state/live.js';
import { attempt } from '../state/notices.js';
import { replayLatest } from '../state/recordings.js';
import { engine, feed, isBusy, isStale, report, run, SIMULATED } from '../state/runs.js';
import { Choice, CommandButton } from '../ui/buttons.js';

const SOURCES = { simulated: 'Simulated', live: 'Live', recorded: 'Recorded' };
const SOURCE_HINTS = {
  simulated: 'The rotor moves as the scenario says',
  live: 'Follow a real rotor over USB or the network',
  recorded: 'Replay a recording of a real rotor',
};
const VERDICTS = {
  holds: ['✓', 'No finding is an error'],
  fails: ['▲', 'At least one finding is an error'],
  unjudged: ['?', 'The picture could not be measured'],
};
const EXPORTS = (Object.keys(COMMANDS) as CommandName[]).filter((name) => name.startsWith('export-'));

function switchTo(kind: Feed['kind']): void {
  if (kind === feed.value.kind) return;
  if (kind === 'recorded') return void attempt(replayLatest);
  feed.value = kind === 'live' ? { kind } : SIMULATED;
  panel.value = kind === 'live' ? 'Rotor' : 'Findings';
}

const progress = computed(() => {
  const shown = run.value;
  const isUnderWay = engine.isBusy.value && shown?.outline.endPs && !shown.isDone.value && !isStale.value;
  return isUnderWay ? `running ${Math.floor((100 * shown.nowPs.value) / shown.outline.endPs!)} %` : undefined;
});

/** A verdict is given only for the text as it stands, and only once its run is whole. */
const verdictNow = computed((): { style: string; text: string; hint?: string } => {
  if (engine.problem.value && !isBusy.value)
    return { style: 'error', text: '✕ error', hint: 'It has not run to its end. The editor says why.' };
  const isLive = feed.value.kind === 'live';
  if (isStale.value || !report.value || progress.value)
    return {
      style: '',
      text: progress.value ?? (isBusy.value ? 'running…' : isLive ? 'no verdict yet' : '…'),
    };
  if (isLive && !run.value?.turns.length) return { style: '', text: 'no verdict yet' };
  const { verdict, unjudged } = report.value;
  const [sign, hint] = VERDICTS[verdict];
  return { style: verdict, text: `${sign} ${verdict}`, hint: unjudged ?? hint };
});

function Verdict(): JSX.Element {
  const { style, text, hint } = verdictNow.value;
  return (
    <output class={`verdict ${style}`} title={hint} aria-label="Verdict" aria-busy={isBusy}>
      {text}
    </output>
  );
}

/** Wiring that was worked out is no edit to go back on. */
const canRevert = computed(() =>
  files.value.some((file) => file.isDirty.value && !isBare(file.saved.value.text)),
);

function UndoRedo(): JSX.Element {
  return (
    <>
      <CommandButton
        command="undo"
        icon="undo"
        label="Undo the last edit"
        disabled={history.past.value.length === 0}
      />
      <CommandButton command="redo" icon="redo" disabled={history.future.value.length === 0} />
    </>
  );
}

function ExportMenu(): JSX.Element {
  return (
    <>
      <button
        type="button"
        popovertarget="exports"
        disabled={!run.value}
        onClick={({ currentTarget }) =>
          currentTarget.nextElementSibling!.setAttribute('style', `left: ${currentTarget.offsetLeft}px`)
        }
      >
        Export
      </button>
      <div id="exports" class="menu" popover="auto">
        {EXPORTS.map((name) => (
          <button
            type="button"
            popovertarget="exports"
            popovertargetaction="hide"
            onClick={() => runCommand(name)}
          >
            {COMMANDS[name].label}
          </button>
        ))}
      </div>
    </>
  );
}

export function TopBar(): JSX.Element {
  return (
    <header class="top-bar">
      <span class="logo" aria-hidden="true" />
      <CommandButton command="new">New</CommandButton>
      <CommandButton command="gallery">Gallery</CommandButton>
      <CommandButton command="open">Open</CommandButton>
      <CommandButton command="save">Save</CommandButton>
      <CommandButton command="save-as">Save as</CommandButton>
      <ExportMenu />
      <UndoRedo />
      <h1 title={run.value?.scenario.description}>{run.value?.scenario.name ?? opened.value?.name}</h1>
      <Verdict />
      {canRevert.value && (
        <button type="button" class="link" title="Go back to the saved text" onClick={revert}>
          Revert edits
        </button>
      )}
      <span class="spacer" />
      {session.value && (
        <CommandButton command="stop" class="stop">
          Stop <kbd>Esc</kbd>
        </CommandButton>
      )}
      <Choice
        label="Source"
        options={SOURCES}
        hints={SOURCE_HINTS}
        value={feed.value.kind}
        onChange={switchTo}
      />
      <CommandButton command="theme" icon="theme" />
      <CommandButton command="shortcuts" icon="help" />
    </header>
  );
}
