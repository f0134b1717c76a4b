// The design panel's row for the firmware, and the folders that a sketch reads.
import type { JSX } from 'preact';
import { stringify } from 'yaml';
import { isAvrName } from '../../../sim/parts/avr/index.js';
import { BARE_MARK, isBare } from '../../edit/assumptions.js';
import { chipOf, valueAt } from '../../edit/design.js';
import { chooseFile } from '../../host/choose-file.js';
import { FIRMWARE_PATHS } from '../../state/discovery.js';
import { scenarioFile, text } from '../../state/document.js';
import { dropAll } from '../../state/drops.js';
import { addLibraries, chooseStorage } from '../../state/folders.js';
import { attempt, baseName } from '../../state/notices.js';
import { pickFirmware } from '../../state/ways-in.js';
import { Row, values } from './fields.js';

async function chooseFirmware(): Promise<void> {
  const file = await chooseFile('.hex,.ihex,.elf,.ino,.pde,.c,.cpp');
  if (file) await dropAll([file]);
}

/** The firmware, the chip and the speed are taken as given. */
function workOutAgain(): void {
  const { firmware, chip, storage } = values.value!;
  const speed = valueAt(values.value!, 'rotor.speed');
  const given = { firmware, chip, storage, rotor: speed === undefined ? undefined : { speed } };
  scenarioFile.value!.edit(`${BARE_MARK}\n${stringify(given, { lineWidth: 0 })}`);
}

const button = (label: string, hint: string, action: () => unknown): JSX.Element => (
  <button type="button" title={hint} onClick={() => attempt(action)}>
    {label}
  </button>
);

export function Firmware(): JSX.Element {
  const data = values.value!;
  const program = FIRMWARE_PATHS.map((path) => valueAt(data, path)).find(Boolean);
  const file = program ?? valueAt(data, 'firmware.capture') ?? valueAt(data, 'firmware.file');
  const isSketch = valueAt(data, 'firmware.sketch') !== undefined;
  return (
    <Row title="Firmware" section="firmware">
      <span class="file" title={file ? String(file) : undefined}>
        {file ? baseName(String(file)) : data.firmware ? 'A model, in the editor' : 'None'}
      </span>
      {button('File…', 'A hex, ELF, .ino or C file', chooseFirmware)}
      {button('Sketch…', 'Open a sketch’s folder, with its own wiring', () => pickFirmware('folder'))}
      {program !== undefined &&
        !isBare(text.value) &&
        button(
          'Find wiring',
          'Watch the firmware run again on this chip and at this speed, and replace the wiring',
          workOutAgain,
        )}
      {isSketch && button('Libraries…', 'Add a library’s folder, or one that holds several', addLibraries)}
      {isSketch &&
        !isAvrName(chipOf(data)) &&
        button('SD card…', 'The folder that it reads as its SD card or flash file system', chooseStorage)}
    </Row>
  );
}
