// Loads Binaryen, whose version is pinned because this reads its file. That file is a script round one string of
// 14 MB, which V8 takes a second to parse. Unescaping the string here takes a tenth of that.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type Binaryen from 'binaryen';

const STRING_START = '`\\0asm';
const HANDOVER = 'spintwinBinaryenBytes';
const [BACKSLASH, QUOTE, HEX] = Buffer.from('\\`x');

/** By the character that follows a backslash. */
const ESCAPED = Uint8Array.from({ length: 128 }, (_, code) => code);
for (const [letter, byte] of Object.entries({ 0: 0, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 }))
  ESCAPED[letter.charCodeAt(0)] = byte;

const digit = (code: number): number => (code & 15) + 9 * (code >> 6);

/** The bytes of the ASCII template literal that opens at `start`, and the offset after it. */
function unescaped(script: Uint8Array, start: number): { bytes: Uint8Array; end: number } {
  const bytes = new Uint8Array(script.length - start);
  let [at, size] = [start + 1, 0];
  while (at < script.length && script[at] !== QUOTE) {
    const code = script[at++];
    if (code !== BACKSLASH) bytes[size++] = code;
    else if (script[at] !== HEX) bytes[size++] = ESCAPED[script[at++]];
    else {
      bytes[size++] = 16 * digit(script[at + 1]) + digit(script[at + 2]);
      at += 3;
    }
  }
  return { bytes: bytes.subarray(0, size), end: at + 1 };
}

export async function loadBinaryen(): Promise<typeof Binaryen> {
  const path = createRequire(import.meta.url).resolve('binaryen');
  const script = readFileSync(path);
  const start = script.indexOf(STRING_START);
  if (start < 0) throw new Error(`${path} is not the version of Binaryen that Spintwin was made for.`);
  const { bytes, end } = unescaped(script, start);
  // The string is the argument of a call that makes bytes of it.
  const before = script.toString('utf8', 0, start).replace(/[\w$]+\($/, `(globalThis.${HANDOVER}`);
  const rest = `${before}${script.toString('utf8', end)}\n//# sourceURL=binaryen`.replaceAll(
    /import\.meta\.url/g,
    () => JSON.stringify(pathToFileURL(path)),
  );
  Reflect.set(globalThis, HANDOVER, bytes);
  try {
    return (await import(`data:text/javascript;base64,${Buffer.from(rest).toString('base64')}`)).default;
  } finally {
    Reflect.deleteProperty(globalThis, HANDOVER);
  }
}
