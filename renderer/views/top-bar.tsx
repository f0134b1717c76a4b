import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Feed } from '../engine/protocol.js';
import { COMMANDS, runCommand, type CommandName } from '../state/commands.js';
import { isDirty, opened, revert } from '../state/document.js';
import { panel } from '../state/layout.js';
import { session } from '../state/live.js';
import { attempt } from '../state/notices.js';
import { replayLatest } from '../state/recordings.js';
import { engine, feed, report, run, SIMULATED } from '../state/runs.js';
import { Choice, CommandButton } from '../ui/buttons.js';

const SOURCES = { simulated: 'Simulated', live: 'Live', recorded: 'Recorded' };
const EXPORTS = (Object.keys(COMMANDS) as CommandName[]).filter((name) => name.startsWith('export-'));

function switchTo(kind: Feed['kind']): void {
  if (kind === feed.value.kind) return;
  if (kind === 'recorded') return void attempt(replayLatest);
  feed.value = kind === 'live' ? { kind } : SIMULATED;
  panel.value = kind === 'live' ? 'Rotor' : 'Findings';
}

const progress = computed(() => {
  const shown = run.value;
  const isUnderWay = engine.isBusy.value && shown?.outline.endPs && !shown.isDone.value;
  return isUnderWay ? `running ${Math.floor((100 * shown.nowPs.value) / shown.outline.endPs!)} %` : undefined;
});

function Verdict(): JSX.Element {
  const reported = report.value?.verdict;
  const lacksTurns = feed.value.kind === 'live' && !run.value?.turns.length;
  const verdict = progress.value === undefined && !lacksTurns ? reported : undefined;
  const idle = engine.problem.value ? 'error' : lacksTurns ? 'no turn yet' : '…';
  const text = verdict ? `${verdict === 'holds' ? '✓' : '▲'} ${verdict}` : (progress.value ?? idle);
  return (
    <output class={`verdict ${verdict ?? ''}`} aria-label="Verdict" aria-busy={engine.isBusy}>
      {text}
    </output>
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
          <button type="button" popovertarget="exports" onClick={() => runCommand(name)}>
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
      <CommandButton command="gallery" icon="gallery">
        Gallery
      </CommandButton>
      <CommandButton command="open">Open</CommandButton>
      <CommandButton command="save">Save</CommandButton>
      <CommandButton command="save-as">Save as</CommandButton>
      <ExportMenu />
      <h1 title={run.value?.scenario.description}>{run.value?.scenario.name ?? opened.value?.name}</h1>
      <Verdict />
      {isDirty.value && (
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
      <Choice label="Source" options={SOURCES} value={feed.value.kind} onChange={switchTo} />
      <CommandButton command="theme" icon="theme" />
      <CommandButton command="shortcuts" icon="help" />
    </header>
  );
}
