import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { InputError } from '../../../app/library.js';
import { buildSketchAsync } from '../../../app/toolchain/build.js';
import { ObjectCompiler } from '../../../app/toolchain/wasm/objects.js';
import { ownFiles } from '../../../app/toolchain/wasm/own-files.js';
import { architectureOf, macrosOf } from '../../../app/toolchain/wasm/platforms.js';
import { runLlvm } from '../../../app/toolchain/wasm/llvm.js';
import { BUILD_MS, inFolder, load, run } from '../../sim/processors/sketch/support.js';

const build = (files, keys = {}) => load({ chip: 'teensy31', firmware: { sketch: 'Mine', ...keys } }, files);
const sketch = (body) => ({ 'Mine/Mine.ino': `void setup() {\n${body}\n}\nvoid loop() {}\n` });

describe('building a 32-bit sketch', function () {
  this.timeout(BUILD_MS);

  it("takes a PlatformIO project's board and flags, its C and its library, and a define of the scenario's", () => {
    const scenario = load(
      { firmware: { sketch: 'Mine', defines: { COLUMNS: 90 } } },
      {
        'Mine/platformio.ini':
          '[env:a]\nplatform = teensy\nboard = teensy31\nframework = arduino\nbuild_flags = -DARMS=3\n',
        'Mine/src/main.cpp':
          '#include <Arduino.h>\n#include <Twice.h>\nconstexpr int COLUMNS = 10;\nextern "C" int more(int);\nvoid setup() { Serial.println(twice(more(COLUMNS))); }\nvoid loop() {}',
        'Mine/src/more.c': 'int more(int n) { return n + ARMS; }',
        'Mine/lib/Twice/Twice.h': 'template <class T> T twice(T n) { return 2 * n; }',
      },
    );
    expect(scenario.chip.model).to.equal('teensy31');
    expect(run(scenario).lines).to.deep.equal(['186']);
  });

  it('lets a sketch have names that the real core leaves free', () => {
    const text =
      'using namespace std;\nunsigned long time = 7;\nbyte index = 2;\nbool sleep;\nvoid setup() { Serial.println(time * index); }\nvoid loop() {}';
    expect(run(build({ 'Mine/Mine.ino': text })).lines).to.deep.equal(['14']);
  });

  it("has the marks of the chips' C library, which libraries for the time of day look for", () => {
    const text =
      '#ifndef __time_t_defined\ntypedef unsigned long time_t;\n#endif\nvoid setup() { __unused int spare; Serial.println(sizeof(time_t)); }\nvoid loop() {}';
    expect(run(build({ 'Mine/Mine.ino': text })).lines).to.deep.equal(['8']);
  });

  it('names the library that does not compile, and the way round', () =>
    expect(() =>
      build({
        'Mine/Mine.ino': '#include <Fast.h>\nvoid setup() {}\nvoid loop() {}',
        'Mine/libraries/Fast/Fast.h': 'inline void send() { chip_send(1); }',
      }),
    ).to.throw(InputError, /Fast\.h:1.*chip_send.*If Fast drives .* stand-in/));

  it("leaves out a library's assembly, and names it if it is needed", () => {
    const using = (call) => ({
      'Mine/Mine.ino': `#include <Gif.h>\nvoid setup() { Serial.println(${call}()); }\nvoid loop() {}`,
      'Mine/libraries/Gif/Gif.h': 'inline int plain() { return 7; }\nextern "C" int vectored();',
      'Mine/libraries/Gif/simd.S': '#ifdef ONE_CHIP\n.global vectored\nvectored: ret\n#endif',
    });
    expect(run(build(using('plain'))).lines).to.deep.equal(['7']);
    expect(() => build(using('vectored'))).to.throw(InputError, /vectored is assembly .* in .*simd\.S/);
  });

  it("counts nothing in PSRAM against the chip's RAM", () => {
    const text = `EXTMEM volatile uint8_t frames[3000000];
void setup() { frames[2999999] = 5; Serial.println(frames[2999999] + frames[millis()] + !!malloc(100000) + !!extmem_malloc(2000000)); }
void loop() {}`;
    const { lines, report } = run(
      load({ chip: 'teensy41', firmware: { sketch: 'Mine' } }, { 'Mine/Mine.ino': text }),
    );
    expect([lines, report.findings]).to.deep.equal([['7'], []]);
  });

  it('suspends a long function that is 900 calls deep in itself', () => {
    const cases = Array.from(
      { length: 40 },
      (_, n) => `if (mode == ${n + 1}) digitalWrite(2, x / (y + ${n}));`,
    );
    const text = `volatile int mode; bool seen[30][30];
int fill(int x, int y) {
  if (x < 0 || y < 0 || x >= 30 || y >= 30 || seen[x][y]) return 0;
  seen[x][y] = true;
  ${cases.join('\n')}
  delayMicroseconds(1);
  return 1 + fill(x + 1, y) + fill(x - 1, y) + fill(x, y + 1) + fill(x, y - 1);
}
void tick() { mode = 0; }
IntervalTimer timer;
void setup() { timer.begin(tick, 20); Serial.println(fill(0, 0)); }
void loop() {}`;
    const scenario = load({ chip: 'teensy41', firmware: { sketch: 'Mine' } }, { 'Mine/Mine.ino': text });
    expect(run(scenario).lines).to.deep.equal(['900']);
  });

  it('builds one sketch after another without blocking, through a failure, a cancel, and two at once', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'spintwin-edit-'));
    const file = join(folder, 'main.c');
    const built = (text, options) =>
      buildSketchAsync(
        { sketch: file, libraries: [], defines: {}, chip: 'teensy31', edits: { [file]: text } },
        options,
      ).then(({ program }) => program.info.ramBytes, String);
    const holding = (bytes) =>
      `volatile char a[${bytes}];\nint main(void) { a[0] = ${Date.now() % 1e9}; return a[1] * ${Date.now() % 1e9}; }`;
    try {
      writeFileSync(file, holding(10));
      expect(await built(holding(100))).to.equal(100);
      expect(await built('int main(void) { return nothing; }')).to.match(/main\.c:1.*nothing/);
      const controller = new AbortController();
      const cancelling = { signal: controller.signal, onProgress: () => controller.abort() };
      expect(await built(holding(200), cancelling)).to.match(/AbortError/);
      expect(await Promise.all([built(holding(300)), built(holding(400))])).to.deep.equal([300, 400]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it('compiles only the file that has changed, and tells its progress', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'spintwin-edit-'));
    const stepsFor = async (name, text) => {
      const steps = [];
      writeFileSync(join(folder, name), text);
      await buildSketchAsync(
        { sketch: folder, libraries: [], defines: {}, chip: 'teensy31' },
        { onProgress: (step) => steps.push(step) },
      );
      return steps.map((step) => step.replace(/ \(.*/, ''));
    };
    try {
      writeFileSync(join(folder, 'main.c'), '#include "limit.h"\nint main(void) { return LIMIT; }');
      writeFileSync(join(folder, 'other.c'), 'int other;');
      await stepsFor('limit.h', '#define LIMIT 1');
      const edit = `#define LIMIT ${Date.now() % 1e9}`;
      expect(await stepsFor('limit.h', edit)).to.deep.equal(['Compiling main.c', 'Linking']);
      expect(await stepsFor('limit.h', edit)).to.deep.equal([]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  for (const [what, files, message] of [
    [
      'an error in a second tab',
      { ...sketch('draw();'), 'Mine/Draw.ino': 'void draw() {\n\n  colum = 1;\n}' },
      /Draw\.ino:3:3: .*'colum'/,
    ],
    ['a missing library', sketch('#include <Sparkle.h>'), /Mine\.ino:2.*"Sparkle\.h" is not in the project/],
    [
      'a function that nothing defines',
      { 'Mine/Mine.ino': 'void draw();\nvoid setup() {\n  draw();\n}\nvoid loop() {}' },
      /Mine\.ino:3: draw\(\) is used, but nothing/,
    ],
    [
      'a register, with the way round',
      sketch('GPIOC_PSOR = 32;'),
      /Mine\.ino:2.*GPIOC_PSOR directly.*#ifndef SPINTWIN.*digitalWrite/,
    ],
  ])
    it(`names the line of ${what}`, () => expect(() => build(files)).to.throw(InputError, message));

  it('shows the compiler no file outside the project, however it is asked for', () =>
    inFolder({ 'secret.h': '#error LEAKED' }, (folder) => {
      const path = JSON.stringify(join(folder, 'secret.h'));
      const body = `#define PATH ${path}\n#if __has_include(PATH)\n#error SEEN\n#endif\nchar text[] = {\n#embed ${path}\n};\n#include PATH`;
      const thrown = expect(() => build(sketch(body))).to.throw(
        InputError,
        /secret\.h" is not in the project/,
      );
      thrown.with.property('message').that.does.not.match(/SEEN|LEAKED/);
    }));

  it('lets the compiler write nothing to the disk', () =>
    inFolder({ 'kept.i': 'kept' }, (folder) => {
      const volume = {
        read: (path) => (path === '/a.c' ? Buffer.from('int a;') : undefined),
        isFolder: () => true,
      };
      const { written } = runLlvm(['clang', '-cc1', '-E', '/a.c', '-o', join(folder, 'kept.i')], volume);
      expect(Buffer.from([...written.values()][0]).toString()).to.include('int a;');
      expect(readFileSync(join(folder, 'kept.i'), 'utf8')).to.equal('kept');
    }));

  it('gives the program no call that a chip does not have', () => {
    const escape = '__attribute__((import_module("host"), import_name("constructor"))) void escape();';
    expect(() =>
      run(build({ 'Mine/Mine.ino': `${escape}\nvoid setup() { escape(); }\nvoid loop() {}` })),
    ).to.throw(InputError, /"host\.constructor"/);
  });

  for (const chip of ['esp32', 'rp2040', 'teensy41', 'stm32f103', 'samd21'])
    it(`has a core that compiles for the ${chip} without a warning`, () => {
      const setting = { chip, framework: 'arduino', dialect: [] };
      const { texts, coreFolders } = ownFiles(setting);
      const names = [...texts.keys()].filter((name) =>
        coreFolders.slice(0, 3).some((folder) => name.startsWith(`${folder}/`)),
      );
      const all = new Map([
        ...texts,
        [
          'all.cpp',
          `#define SPINTWIN_RTOS\n#include <Arduino.h>\n${names
            .filter((name) => !name.endsWith('family.h'))
            .map((name) => `#include "/${name}"\n`)
            .join('')}`,
        ],
      ]);
      const flags = [
        '-Wall',
        '-Wextra',
        ...coreFolders.map((folder) => `-I${folder}`),
        ...Object.entries(macrosOf(setting)).map(([name, value]) => `-D${name}=${value}`),
      ];
      const compiler = new ObjectCompiler(
        all,
        { identity: '', architecture: architectureOf(chip), isOwn: () => false },
        () => {},
      );
      expect(
        compiler.compile({ name: 'all.cpp', number: 1, kind: 'hardware', flags, standard: 'gnu++17' }, '')
          .warnings,
      ).to.equal('');
    });
});
