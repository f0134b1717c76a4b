// The shipped firmware on its emulated chip, behind a real pseudo-terminal, as a board on a cable would be.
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
  const running = rotor.sent$.subscribe((bytes) => {
    decoder.push(bytes);
    terminal.write(bytes);
  });
  running.add(pace({ step: () => (quietMs += STEP_MS) > patienceMs || rotor.step() }).subscribe());
  return {
    path: terminal.path,
    said,
    status: () => said.findLast(({ type }) => type === 'status')?.status,
    unplug() {
      running.unsubscribe();
      return terminal.close();
    },
  };
}
