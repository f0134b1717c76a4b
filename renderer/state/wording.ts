// The simulator's sentences are written for a terminal too.

/** For a window: with keys in place of the command line's options, and rows that may end after a class's name but never before a unit. */
export const reworded = (sentence: string): string =>
  sentence
    .replace(/ with --image|--(?:channel|unit) /g, '')
    .replaceAll('::', '::\u200b')
    .replace(/(?:with )?--set \((.*?)\)/, 'in the scenario ($1)')
    .replace(/--set ([\w.*]+)=(\S*[^\s.,:;])/g, '"$1: $2"')
    .replace(/(?<=\d) (?=(?:%|[mµnkM]?(?:s|Hz|A|V|F|B|m)|rpm)(?![\p{L}']))/gu, '\u00a0');
