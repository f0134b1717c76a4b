import { expect } from 'chai';
import { excessOf, jointsIn } from '../../renderer/views/editor/paragraphs.js';

/** As an editor of so many columns shows these comments. */
function shown(text, columns = 50) {
  const lines = [...text.matchAll(/^.*$/gm)].map(({ 0: line, index }) => ({ from: index, text: line }));
  return jointsIn(lines, columns).reduceRight(
    (rest, { from, to }) => `${rest.slice(0, from)} ${rest.slice(to)}`,
    text,
  );
}

const FIRST = 'The loop reads the time and, a little later, the stamp of the';

describe('comments in the editor', () => {
  for (const [first, next] of [
    ['# ', '# '],
    ['    // ', '    // '],
    ['/* ', ' * '],
    ['  ', '  '],
  ])
    it(`flow on after "${first}" where they are too wide, and only there`, () => {
      const text = `${first}${FIRST}\n${next}AVR's hall sensor.\n${next}Then it waits.`;
      expect(shown(text)).to.equal(`${first}${FIRST} AVR's hall sensor.\n${next}Then it waits.`);
      expect(shown(text, 80)).to.equal(text);
    });

  it('shorten a ruler on both sides of its title, and nothing else', () => {
    const excess = (text) => excessOf({ from: 0, text }, 50).map(({ from, to }) => text.slice(from, to));
    expect(excess(`// ${'-'.repeat(30)} Pins ${'='.repeat(31)}`)).to.eql(['-'.repeat(10), '='.repeat(10)]);
    expect(excess(`// -------- ${FIRST}`)).to.eql([]);
    expect(excess(`// ${FIRST}`)).to.eql([]);
  });

  for (const [what, text] of Object.entries({
    code: '// digitalWrite(LATCH_PIN_OF_THE_SECOND_ARM, levelOfTheLatch);\n// delay(1);',
    'a table': '// pin 2     hall sensor      with a pull-up of ten kilohms\n// pin 3     latch',
    'a list': `// ${FIRST}\n// - first sensor`,
    'an indented example': `// ${FIRST}\n//     magnet`,
    'notes without full stops': `// ${FIRST} magnet\n// Written for the Nano`,
    'a ruler': `// ${FIRST} magnet\n// ----------`,
    'a blank line': `// ${FIRST} magnet\n//\n// and more`,
  }))
    it(`keep the lines of ${what}`, () => expect(shown(text)).to.equal(text));
});
