// The design panel's controls. Each reads a value of the scenario's text, and writes it there.
import { signal, useSignal } from '@preact/signals';
import type { ComponentChildren, JSX } from 'preact';
import { amountIn, kindOf } from '../../../sim/core/units.js';
import { keysOf, type Overrides } from '../../../sim/scenario/overrides.js';
import { assumptionsIn, confirmed, isBare, withoutSettings } from '../../edit/assumptions.js';
import { valueAt, type Values } from '../../edit/design.js';
import { valuesWith } from '../../edit/overrides.js';
import { scenarioFile, text } from '../../state/document.js';
import { attempt } from '../../state/notices.js';
import { textWith } from '../../state/runs.js';
import { reworded } from '../../state/wording.js';

/** The text's values with those that it inherits. They are not the run's, which a bad choice would leave behind. */
export const values = signal<Values | undefined>(undefined);

/** What was assumed of a section no longer holds once it is changed. */
export function choose(overrides: Overrides): void {
  void attempt(() => {
    const data = values.value!;
    const sections = Object.keys(overrides).map((path) => keysOf(path)[0]);
    const wasBare = isBare(text.value);
    scenarioFile.value!.edit(confirmed(textWith(overrides, data), sections));
    // The next choice may come before the text has been read again.
    if (!wasBare) values.value = valuesWith(data, overrides);
  });
}

interface FieldProps {
  readonly label: string;
  readonly hint: string;
  /** A `*` in it stands for every entry, of which the first is shown. */
  readonly path: string;
  /** What the scenario takes where the key is left out. */
  readonly usual?: string | number;
  readonly change?: (value: never) => Overrides;
}

const shownAt = (path: string): unknown => valueAt(values.value!, path.replace('*', '0'));

export function Select({
  label,
  hint,
  path,
  usual,
  change,
  options,
  value,
}: FieldProps & { options: readonly string[]; value?: string }): JSX.Element {
  const shown = value ?? String(shownAt(path) ?? usual ?? '');
  return (
    <label title={hint}>
      {label}
      <select
        aria-label={label}
        value={shown}
        onChange={({ currentTarget: { value: picked } }) =>
          choose(change ? change(picked as never) : { [path]: picked })
        }
      >
        {[...new Set([...options, shown])].map((option) => (
          <option>{option}</option>
        ))}
      </select>
    </label>
  );
}

/** What is being typed stays in the field, whatever is drawn meanwhile, until it is entered. */
function Entry({
  shown,
  onEnter,
  wraps,
  ...rest
}: { shown: string; onEnter(typed: string): void; wraps?: boolean } & Record<string, unknown>): JSX.Element {
  const typed = useSignal<string | undefined>(undefined);
  const Field = (wraps ? 'textarea' : 'input') as 'input';
  return (
    <Field
      {...rest}
      onKeyDown={(event) => {
        if (!wraps || event.key !== 'Enter') return;
        event.preventDefault();
        event.currentTarget.blur();
      }}
      value={typed.value ?? shown}
      onInput={({ currentTarget }) => (typed.value = currentTarget.value)}
      onChange={({ currentTarget }) => {
        if (!currentTarget.reportValidity()) return;
        if (currentTarget.value !== shown) onEnter(currentTarget.value.trim());
        typed.value = undefined;
      }}
    />
  );
}

function amountOf(written: unknown, unit: string | undefined): string {
  if (written === undefined || unit === undefined) return String(written ?? '');
  try {
    return String(Number(amountIn(String(written), unit, kindOf(unit)!).toPrecision(6)));
  } catch {
    // The editor shows what is wrong with it.
    return '';
  }
}

/** With no unit, it is a count. */
export function Amount({
  label,
  hint,
  path,
  usual,
  change,
  unit,
  value,
  min = unit ? 0 : 1,
  max,
  disabled,
}: FieldProps & {
  unit?: string;
  value?: number;
  min?: number;
  max?: number;
  disabled?: boolean;
}): JSX.Element {
  const enter = (typed: string): void =>
    choose(
      change ? change(Number(typed) as never) : { [path]: unit ? `${Number(typed)} ${unit}` : Number(typed) },
    );
  return (
    <label title={hint}>
      {unit ? `${label} (${unit.replace('deg', '°')})` : label}
      <Entry
        type="number"
        aria-label={label}
        required
        {...{ min, max, disabled }}
        step={unit ? 'any' : 1}
        shown={String(value ?? (amountOf(shownAt(path), unit) || (usual ?? '')))}
        onEnter={enter}
      />
    </label>
  );
}

/** Left empty, the key is removed. */
export function Words({
  label,
  hint,
  path,
  usual,
  change,
  value,
  isWide,
}: FieldProps & { value?: string; isWide?: boolean }): JSX.Element {
  return (
    <label title={hint} class={isWide ? 'wide' : undefined}>
      {label}
      <Entry
        aria-label={label}
        placeholder={usual}
        wraps={isWide}
        spellcheck={false}
        shown={value ?? String(shownAt(path) ?? '')}
        onEnter={(typed) => choose(change ? change(typed as never) : { [path]: typed || null })}
      />
    </label>
  );
}

interface RowProps {
  readonly title: string;
  /** The top-level key that it edits. */
  readonly section: string;
  readonly children?: ComponentChildren;
}

export function Row({ title, section, children }: RowProps): JSX.Element {
  const assumed = assumptionsIn(text.value).get(section);
  return (
    <div class={assumed ? 'part assumed' : 'part'} role="group" aria-label={title}>
      <h3>{title}</h3>
      {children && <div class="fields">{children}</div>}
      {assumed && (
        <>
          <button
            type="button"
            class="link"
            title="This is so in my build"
            onClick={() => scenarioFile.value!.edit(confirmed(text.value, [section]))}
          >
            Confirm
          </button>
          <p title={assumed}>
            <b>Assumed.</b> {reworded(withoutSettings(assumed))}
          </p>
        </>
      )}
    </div>
  );
}
