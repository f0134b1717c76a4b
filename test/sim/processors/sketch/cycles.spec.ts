import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { Simulator } from 'rp2040js';
import { BUILD_MS, inFolder, load, programAt, run } from './support.js';

const RAM = 0x2000_0000;
/** A call and its return, which the emulator is not asked to make. */
const CALL_CYCLES = 3;

const SOURCES = [
  ...['handlers', 'colors', 'buffers', 'slices', 'held-out'].map((name) => `handlers/${name}.c`),
  'cortex-m0-runtime.S',
];
/** gcc divides again in each round of its inner loop, where clang, whose code is metered, divides once before it. */
const COMPILED_OTHERWISE = { drawSpeed: 0.4 };
const FITTED = 56;
/** Those of held-out.c, which come last. */
const HELD_OUT = 14;

function realCycles(names) {
  return inFolder({}, (folder) => {
    const [elf, image] = [join(folder, 'a.elf'), join(folder, 'a.bin')];
    const flags = `-mcpu=cortex-m0plus -mthumb -Os -fdata-sections -ffreestanding -nostdlib -Wl,-N,-Ttext=${RAM.toString(16)},-e0`;
    execFileSync('arm-none-eabi-gcc', [...flags.split(' '), '-o', elf, ...SOURCES.map(programAt), '-lgcc'], {
      stdio: 'pipe',
    });
    execFileSync('arm-none-eabi-objcopy', ['-O', 'binary', elf, image]);
    const symbols = execFileSync('arm-none-eabi-nm', [elf], { encoding: 'utf8' });
    const { core, sram } = new Simulator().rp2040;
    sram.set(readFileSync(image));
    return names.map((name) => {
      const [returnAt, before] = [RAM + 0x3_0000, core.cycles];
      [core.SP, core.LR] = [RAM + 0x4_0000, returnAt | 1];
      core.PC = parseInt(new RegExp(`(\\w+) T ${name}$`, 'm').exec(symbols)[1], 16);
      while (core.PC !== returnAt) core.executeInstruction();
      return core.cycles - before + CALL_CYCLES;
    });
  });
}

describe("a sketch's cycles on the RP2040", function () {
  this.timeout(BUILD_MS);

  it("are within 25 % of gcc's code on an emulated Cortex-M0+, for typical handlers", () => {
    const { lines } = run(load({ chip: 'rp2040', firmware: { sketch: programAt('handlers') } }));
    const metered = lines.map((line) => line.split(' '));
    const real = realCycles(metered.map(([name]) => name));
    const ratios = metered.map(([name, cycles], index) => [name, Number(cycles) / real[index], real[index]]);
    if (process.env.SHOW_CYCLES) console.table(ratios);
    expect(ratios).to.have.length(FITTED + HELD_OUT);
    const [fitted, heldOut] = [ratios.slice(0, FITTED), ratios.slice(FITTED)];
    for (const [name, ratio] of fitted)
      expect(ratio, name).to.be.within(COMPILED_OTHERWISE[name] ?? 0.75, 1.25);
    const errors = heldOut.map(([, ratio]) => Math.abs(ratio - 1));
    expect(errors.filter((error) => error <= 0.25)).to.have.length.of.at.least(12);
    expect(Math.max(...errors)).to.be.below(0.4);
  });
});
