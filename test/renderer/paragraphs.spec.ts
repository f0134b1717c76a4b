import { expect } from 'chai';
import { jointsIn } from '../../renderer/views/editor/paragraphs.js';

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
