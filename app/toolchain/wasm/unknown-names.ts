// Names that only the real libraries and boards have, and that the picture can do without. Networks have far more calls
// than their stand-ins list, so another is inert too. A board's own name for a pin goes by its number.
import { ToolFailure, type Unit } from './objects.js';

const HEADER = 'core/made/unknown.h';
/** The compiler tells ten errors at a time. */
const MOST_TRIES = 8;
const ERROR = /^(.+?:\d+):\d+: error: .*/gm;
const MEMBER = /error: no member named '(\w+)' in '(?:\w+::)*(\w+)'/;
const UNDECLARED = /error: (?:use of undeclared identifier|call to undeclared function) '(\w+)'/;
/** ESP-IDF's for the radio, and for what wakes a chip. */
const FUNCTION = /^(esp_(wifi|now|bt|netif|sntp|sleep|pm)|sntp)_\w+(?<!_t)$/;
const CONSTANT =
  /^(ARDUINO_EVENT|SYSTEM_EVENT|ESP_(ERR|SLEEP|PD|EXT1)|HTTPC?_(CODE|ERROR)|ENC_TYPE|WIFI_(AUTH|BW|MODE|PHY|POWER|PROTOCOL|PS|REASON|SCAN))_\w+$/;
const BOARD_PIN = /^D(\d\d?)$/;
/** Beyond the values that the stand-ins give. */
const FIRST_CONSTANT = 0x7000;

const noteOn = (name: string): string => `"${name}() is not modelled: it does nothing, and gives 0."`;
const PIN_NOTE = `"The board is not known, so a pin such as D5 is taken to be the chip's pin 5."`;

const onStart = (name: string, note: string): string =>
  `__attribute__((constructor)) static void spintwin_${name}(void) { spintwin_assumed(${note}); }`;

class Additions {
  readonly overlay: Record<string, string> = {};
  private readonly names = new Set<string>();

  constructor(private readonly texts: ReadonlyMap<string, string>) {}

  /** Whether this complaint is now answered. */
  answer(complaint: string): boolean {
    const [, member, owner] = MEMBER.exec(complaint) ?? [];
    const [, name] = UNDECLARED.exec(complaint) ?? [];
    if (member) return this.addMember(owner, member);
    const pin = BOARD_PIN.exec(name ?? '')?.[1];
    if (pin) return this.define(name, ` ${Number(pin)}\n${onStart(name, PIN_NOTE)}`);
    if (name && FUNCTION.test(name))
      return this.define(name, `(...) (spintwin_not_modelled(${noteOn(name)}), 0)`);
    return (
      name !== undefined && CONSTANT.test(name) && this.define(name, ` ${FIRST_CONSTANT + this.names.size}`)
    );
  }

  private define(name: string, rest: string): boolean {
    if (this.names.has(name)) return false;
    this.names.add(name);
    this.overlay[HEADER] =
      `${this.overlay[HEADER] ?? '#include <spintwin_host.h>\n'}#define ${name}${rest}\n`;
    return true;
  }

  /** Only a class that has inert calls gets more. A file's or an LED library's must do what they say. */
  private addMember(owner: string, member: string): boolean {
    const opening = new RegExp(`^(class|struct) ${owner}\\b[^;{]*\\{(\\s*public:)?`, 'm');
    const isInert = (text: string): boolean =>
      text.split(/^\};/m).some((body) => opening.test(body) && body.includes('  SPINTWIN_INERT('));
    const [file, text] =
      [...this.texts].find(([name, own]) => name.startsWith('bundled/') && isInert(own)) ?? [];
    const name = `${owner}::${member}`;
    if (!file || this.names.has(name)) return false;
    this.names.add(name);
    const added = `$& SPINTWIN_UNKNOWN(${member}, ${noteOn(name)})`;
    this.overlay[file] = (this.overlay[file] ?? text!).replace(opening, added);
    return true;
  }
}

/** Compiles, and does so again with the names that were missing. */
export function withUnknownNames<Result>(
  unit: Unit,
  texts: ReadonlyMap<string, string>,
  compile: (unit: Unit) => Result,
): Result {
  const additions = new Additions(texts);
  const { overlay } = additions;
  /** By file and line. Where an inert call does not fit, this tells more than what the compiler then says. */
  const answered = new Map<string, string>();
  for (let tries = 1; ; tries++) {
    try {
      const flags = HEADER in overlay ? [...unit.flags, '-include', `/${HEADER}`] : unit.flags;
      return compile(tries === 1 ? unit : { ...unit, flags, overlay });
    } catch (error) {
      if (!(error instanceof ToolFailure)) throw error;
      const news = [...error.message.matchAll(ERROR)].filter(([complaint]) => additions.answer(complaint));
      if (news.length === 0 || tries === MOST_TRIES)
        throw new ToolFailure(error.message.replace(ERROR, (line, place) => answered.get(place) ?? line));
      for (const [complaint, place] of news) answered.set(place, complaint);
    }
  }
}
