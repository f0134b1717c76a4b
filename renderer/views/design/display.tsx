// The design panel's rows for the arms and the picture.
import type { JSX } from 'preact';
import { isMapping } from '../../../sim/scenario/schema/fields.js';
import { areAlike, armsOf, hasRealFirmware, valueAt, withArmCount, withShape } from '../../edit/design.js';
import { chooseFile } from '../../host/choose-file.js';
import { dropAll } from '../../state/drops.js';
import { knobs } from '../../state/knobs.js';
import { baseName } from '../../state/notices.js';
import { Amount, Row, Select, values, Words } from './fields.js';

const SHAPES = ['radial', 'diameter', 'upright', 'arc'];
const CONTENTS = ['test-card', 'text', 'analog-clock', 'digital-clock', 'rings', 'spoke', 'solid'];
const PICTURE_ENDINGS = '.png,.jpg,.jpeg,.gif,.bmp,.h,.bin';

export function Arms(): JSX.Element | null {
  const data = values.value!;
  const arms = armsOf(data);
  if (arms.length === 0) return null;
  const { shape, positions, reverse } = arms[0];
  const path = 'display.arms.*';
  return (
    <Row title="Arms" section="display">
      <Amount
        label="Number"
        hint={
          areAlike(arms)
            ? 'Evenly spaced, and chained on one bus'
            : 'These differ, so add or remove one in the editor'
        }
        path=""
        value={arms.length}
        max={16}
        disabled={!areAlike(arms)}
        change={(count: number) => withArmCount(data, count)}
      />
      {!positions && (
        <>
          <Amount label="LEDs each" hint="On each arm" path={`${path}.leds`} />
          <Select
            label="Shape"
            hint="radial: from the hub out. diameter: tip to tip. upright: a cylinder. arc: a globe"
            path={`${path}.shape`}
            usual="radial"
            options={SHAPES}
            change={(picked: string) => withShape(data, picked)}
          />
          {shape !== 'arc' && (
            <Amount
              label="Pitch"
              hint="From one LED to the next"
              path={`${path}.pitch`}
              unit="mm"
              usual={3}
            />
          )}
          {(shape === 'arc' || shape === 'upright') && (
            <Amount label="Radius" hint="From the axis" path={`${path}.radius`} unit="mm" />
          )}
        </>
      )}
      {hasRealFirmware(data) && (
        <Select
          label="LED order"
          hint="forward: the first LED is at the hub, or at the bottom. reversed: it is at the far end"
          path=""
          value={reverse ? 'reversed' : 'forward'}
          options={['forward', 'reversed']}
          change={(picked: string) => ({ [`${path}.reverse`]: picked === 'reversed' })}
        />
      )}
    </Row>
  );
}

function contentName(content: unknown): string {
  if (!isMapping(content)) return baseName(String(content ?? CONTENTS[0]));
  return 'text' in content ? 'text' : baseName(String(content.file ?? content.type ?? content.shape));
}

async function choosePicture(): Promise<void> {
  const file = await chooseFile(PICTURE_ENDINGS);
  if (file) await dropAll([file]);
}

/** Real firmware draws its own picture, at its own Δθ. */
export function Picture(): JSX.Element | null {
  const data = values.value!;
  if (armsOf(data).length === 0 || hasRealFirmware(data)) return null;
  const [content, others] = ['display.content', 'display.contents'].map((path) => valueAt(data, path));
  const shows = !content && isMapping(others) ? `one of ${Object.keys(others).length}` : contentName(content);
  const step = knobs.value.find(({ id }) => id === 'step');
  return (
    <Row title="Picture" section="">
      <Select
        label="Shows"
        hint={others ? 'The firmware picks from display.contents' : 'What the display shows'}
        path="display.content"
        value={shows}
        options={CONTENTS}
        change={(picked: string) => ({ 'display.content': picked === 'text' ? { text: 'HELLO' } : picked })}
      />
      {shows === 'text' && <Words label="Text" hint="Latin letters and digits" path="display.content.text" />}
      <button type="button" title="A PNG, JPEG, GIF or BMP, or a C table" onClick={choosePicture}>
        Picture…
      </button>
      {step && (
        <>
          <Amount
            label="Δθ"
            hint="The angle from one column to the next"
            path=""
            unit="deg"
            min={0.01}
            max={360}
            value={Number(step.value.toPrecision(4))}
            change={step.overrides}
          />
          <Amount
            label="Columns"
            hint="In a turn"
            path=""
            value={Math.round(360 / step.value)}
            change={(columns: number) => step.overrides(360 / columns)}
          />
        </>
      )}
    </Row>
  );
}
