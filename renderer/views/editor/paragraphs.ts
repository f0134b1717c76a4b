// Comments that were wrapped for a wider editor would come out as long and short rows by turns. This finds their prose.

/** A line that is all comment. */
export interface CommentLine {
  /** Where it starts in the file. */
  readonly from: number;
  readonly text: string;
}

export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** A shorter line was ended on purpose. */
const LEAST_WRAPPED = 40;
const LEAD = /^\s*(?:(?:#+|\/\/[/!]?|\/\*[*!]?|\*)(?:\s+|$))?/;
/** Code, a table, a drawing or a ruler. */
const NOT_PROSE = /[{}|\t]|\S {3,}\S|[^.\s] {2}\S|([-=*_~/#+])\1{2}|\w\(.*;$|=.*;$/;
const RULE = /([-=*_~/#+])\1{7,}/g;
const LEAST_RULE = 3;
const LIST_ITEM = /^(?:[-*+•@#]|\/\/|\d+[.)] |\p{Lu}\w*: )/u;
const SENTENCE_END = /[.!?]["')]?$/;

/** A line's indent, and the marker of a comment. */
export const leadOf = (text: string): string => LEAD.exec(text)![0];

/** What a ruler of dashes or stars can do without, so that it takes one row. */
export function excessOf({ from, text }: CommentLine, columns: number): Stretch[] {
  const rules = [...text.matchAll(RULE)];
  const cut = Math.ceil((text.length - columns) / rules.length);
  if (cut <= 0 || rules.some(([rule]) => rule.length < cut + LEAST_RULE)) return [];
  return rules.map(({ index }) => ({ from: from + index + LEAST_RULE, to: from + index + LEAST_RULE + cut }));
}

/** The line breaks, each with the next line's lead, in each paragraph that has a line of more than `columns` letters. */
export function jointsIn(lines: readonly CommentLine[], columns: number): Stretch[] {
  const parts = lines.map(({ from, text }) => {
    const lead = leadOf(text);
    return { from, to: from + text.length, lead, words: text.slice(lead.length).trimEnd() };
  });
  const isBelow = (at: number): boolean =>
    at < parts.length && parts[at].from === parts[at - 1].to + 1 && parts[at].words !== '';
  /** Without full stops, a capital is the only sign of a new thought. */
  const reachesFullStop = (at: number): boolean =>
    /[.!?](?:\s|$)/.test(parts[at].words) || (isBelow(at + 1) && reachesFullStop(at + 1));
  const continues = (at: number): boolean => {
    if (!isBelow(at)) return false;
    const [above, { lead, words }] = [parts[at - 1], parts[at]];
    return (
      above.words.length >= LEAST_WRAPPED &&
      lead.length === above.lead.length &&
      !SENTENCE_END.test(above.words) &&
      !NOT_PROSE.test(above.words) &&
      !NOT_PROSE.test(words) &&
      !LIST_ITEM.test(words) &&
      (!/^\p{Lu}/u.test(words) || reachesFullStop(at))
    );
  };
  const joints: Stretch[] = [];
  for (let first = 0, end = 1; first < parts.length; first = end++) {
    while (continues(end)) end++;
    const paragraph = parts.slice(first, end);
    if (paragraph.some(({ from, to }) => to - from > columns))
      for (const { from, lead } of paragraph.slice(1))
        joints.push({ from: from - 1, to: from + lead.length });
  }
  return joints;
}
