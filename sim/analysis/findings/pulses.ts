import { PS_PER_SECOND } from '../../kernel/time.js';
import { counted, formatTime } from '../../words.js';
import type { Facts } from '../facts.js';
import type { PulseFaults } from '../folds/pulses.js';
import type { Finding } from '../report-types.js';
import { disturbedTurns, errorIf, showsIn, when } from './common.js';

/** Bad edges are errors where the picture shows them, and no finding where the firmware rides them out. */
export function* pulseFindings(facts: Facts): Generator<Finding> {
  if (facts.pulses.every(({ extra, missed }) => extra.count + missed.count === 0)) return;
  const disturbed = disturbedTurns(facts);
  const hasPicture = facts.judged.length > 0;
  const matters = ({ count, turns }: PulseFaults): boolean =>
    count > 0 && (!hasPicture || showsIn(turns, disturbed));
  const severity = errorIf(hasPicture);
  const effect = hasPicture ? ', and the picture suffers for it' : '';

  for (const { name, magnets, extra, missed, echo } of facts.pulses) {
    const spacingPs = PS_PER_SECOND / (facts.topRps * magnets);
    if (matters(extra)) {
      yield {
        kind: 'false-pulse',
        severity,
        ...when(extra),
        sensor: name,
        message: `${name} gave ${counted(extra.count, 'edge')} too many, up to ${formatTime(echo.maxPs)} after a true one${effect}.`,
        fix: `Ignore any edge within ${formatTime(0.75 * spacingPs, 3)} of the last, three quarters of the time between magnets. An RC filter or a latching hall switch helps too.`,
      };
    }
    if (matters(missed)) {
      yield {
        kind: 'missed-pulse',
        severity,
        ...when(missed),
        sensor: name,
        message: `${name} missed a magnet ${counted(missed.count, 'time')}, so a measured period is two or more true ones${effect}.`,
        fix: `Keep the last period when a new one is over ${formatTime(1.5 * spacingPs, 3)}, 1.5 times the usual, and let the columns run on. Bring the magnet closer.`,
      };
    }
  }
}
