// The shipped firmware on its emulated chip, behind a real pseudo-terminal, as a board on a cable would be.
import { setImmediate } from 'node:timers/promises';
import { openScenario } from '../../app/node/open-scenario.js';
import { EMULATED_SCENARIO } from '../../app/node/serial-emulated.js';
import { openPseudoTerminal } from '../../app/node/serial-pty.js';
import { EmulatedRotor, STEP_MS } from '../../hw-bridge/emulator/emulated-rotor.js';
import { pace } from '../../hw-bridge/emulator/pacing.js';
import { FrameDecoder } from '../../hw-bridge/protocol/framing.js';
import { decodeMessage } from '../../hw-bridge/protocol/messages.js';

/**
 * `said` lists its messages, each with the wall-clock time at which its last byte was written. Its time
 * stands still once the host has been quiet for `patienceMs`, so a busy machine cannot trip its watchdog.
 */
export async function plugInRotor(overrides = {}, patienceMs = 300) {
  const rotor = new EmulatedRotor(openScenario(EMULATED_SCENARIO, overrides));
  let quietMs = 0;
  const data = (bytes) => {
    quietMs = 0;
    rotor.receive(bytes);
  };
  const terminal = await openPseudoTerminal({ data, lost() {} });
  const said = [];
  const decoder = new FrameDecoder((frame) =>
    said.push({ ...decodeMessage(frame), sentAtMs: performance.timeOrigin + performance.now() }),
  );
  /** What it sends in each step that has been worked out, and is not yet due. */
  const ahead = [];
  rotor.sent$.subscribe((bytes) => (ahead[ahead.length - 1] = bytes));
  function workOutStep() {
    ahead.push(undefined);
    rotor.step();
  }
  function step() {
    if ((quietMs += STEP_MS) > patienceMs) return;
    if (ahead.length === 0) workOutStep();
    const bytes = ahead.shift();
    if (!bytes) return;
    decoder.push(bytes);
    terminal.write(bytes);
  }
  const running = pace({ step }).subscribe();
  return {
    path: terminal.path,
    said,
    status: () => said.findLast(({ type }) => type === 'status')?.status,
    /** Emulates so far ahead, and then only sends for that long: like a real board, at no cost to this machine. */
    async runAhead(ms) {
      while (ahead.length * STEP_MS < ms) {
        workOutStep();
        await setImmediate();
      }
    },
    unplug() {
      running.unsubscribe();
      return terminal.close();
    },
  };
}
