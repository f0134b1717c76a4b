// Each part shows one kind of fault: the index line a jump, gap or overlap, the name a mirror, the comb
// skipped columns, the straight arrow warp, and the grey steps slow PWM.
import { BLACK, HUES, WHITE, type Rgb } from '../color.js';
import { Lettering } from '../font.js';
import type { Disc, Painter } from './show.js';

const [RED, YELLOW, GREEN, CYAN, BLUE, MAGENTA] = HUES;
const GREYS = [1, 0.75, 0.5, 0.25].map((level): Rgb => [level, level, level]);

/** The card is laid out for 16 rings and 100 columns, and snaps to those that there are. */
const BANDS = 16;
const DOTS = 100;
const TEXT_FOOT = 4;
const TEXT_TOP = 11;

export function testCard({ hole, ringWidth, columns }: Disc): Painter {
  const before = new Lettering('SPIN');
  const after = new Lettering('TWIN');
  const rings = Math.max(1, Math.round((1 - hole) / ringWidth));
  const bandWidth = (1 - hole) / BANDS;
  const columnsPerDot = Math.round(columns / DOTS);
  const dotsPerTurn =
    columnsPerDot > 0 && Math.abs(columns / columnsPerDot - DOTS) <= 10 ? columns / columnsPerDot : DOTS;
  const lineTurns = Math.max(1, Math.round(columns / 200)) / columns;
  const arrowY = -(hole + 7.5 * bandWidth);
  const arrowHalf = -0.56 * arrowY;
  const arrowHead = Math.min(3.6 * bandWidth, 0.6 * arrowHalf);

  const inArrow = (x: number, y: number): boolean => {
    const off = Math.abs(y - arrowY);
    const fromTip = arrowHalf - x;
    return x > -arrowHalf && (fromTip < 1.3 * arrowHead ? off < fromTip / 1.3 : off < 0.3 * arrowHead);
  };

  return ({ x, y, radius, clockwise }) => {
    const exact = (radius - hole) / bandWidth;
    const band =
      rings >= 3 * BANDS ? exact : ((Math.floor((radius - hole) / ringWidth) + 0.5) * BANDS) / rings;
    if (clockwise < lineTurns) return WHITE;
    if (band >= 14.5) return HUES[Math.floor(clockwise * 6)];
    if (band >= 12) {
      const hour = Math.floor(clockwise * 12 + 0.5);
      const past = clockwise - Math.round((hour * columns) / 12) / columns;
      return past >= 0 && past < lineTurns && band >= (hour % 3 === 0 ? 12 : 13) ? WHITE : BLACK;
    }
    if (band < 2) return band >= 1 ? BLUE : BLACK;
    if (clockwise > 0.39 && clockwise < 0.61) return inArrow(x, y) ? RED : BLACK;
    if (band < TEXT_FOOT || band >= TEXT_TOP) return BLACK;

    const row = TEXT_TOP - band;
    if (clockwise < 0.28) return after.covers(clockwise * dotsPerTurn - 3, row) ? YELLOW : BLACK;
    if (clockwise > 0.72)
      return before.covers((clockwise - 1) * dotsPerTurn + before.width + 2, row) ? CYAN : BLACK;
    if (clockwise > 0.29 && clockwise < 0.38) {
      // The outer teeth are single columns, which the inner ones can be told from at any count.
      const tooth = row < 3 ? clockwise * columns : clockwise * Math.min(columns, dotsPerTurn);
      return Math.floor(tooth) % 2 === 0 ? BLACK : row < 3 ? GREEN : MAGENTA;
    }
    return clockwise > 0.62 && clockwise < 0.7 ? GREYS[Math.floor((0.7 - clockwise) * 50)] : BLACK;
  };
}
