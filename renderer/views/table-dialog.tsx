// Asks for the layout of a dropped table, and shows the picture that the answers make of it.
import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { BIT_ORDERS, BYTE_ORDERS, TABLE_FORMATS } from '../../sim/formats/tables/layout.js';
import { droppedTable, type DroppedTable } from '../state/drops.js';
import { attempt, problemText } from '../state/notices.js';
import { BitmapView } from '../ui/bitmap.js';
import { Modal } from '../ui/modal.js';
import { useAnswer } from '../ui/use-answer.js';

/** The fields are named as the scenario's keys are, since the messages ask for those. */
const SIZES = ['columns', 'leds', 'width', 'height'];
const CHOICES = { format: TABLE_FORMATS, bitOrder: BIT_ORDERS, byteOrder: BYTE_ORDERS };

export function TableDialog({ table }: { table: DroppedTable }): JSX.Element {
  const layout = useSignal({});
  const { answer: bitmap, problem } = useAnswer(() => table.preview(layout.value)).value;
  const read = (form: HTMLFormElement): void => {
    const given = [...new FormData(form)].filter(([, value]) => value !== '');
    layout.value = Object.fromEntries(
      given.map(([key, value]) => [key, SIZES.includes(key) ? Number(value) : value]),
    );
  };
  const close = (): void => (droppedTable.value = undefined);
  const take = (event: Event): void => {
    event.preventDefault();
    close();
    void attempt(() => table.take(layout.value));
  };
  return (
    <Modal title={table.file} class="question" onClose={close}>
      <div class="preview" role="status">
        {bitmap && <BitmapView bitmap={bitmap} label="The table as a picture" />}
        {problem && <p>{problemText({ ...problem, place: undefined }).replace(/^[^"]*"[^"]*[/\\]/, '"')}</p>}
      </div>
      <form id="layout" class="fields" onInput={({ currentTarget }) => read(currentTarget)} onSubmit={take}>
        {SIZES.map((key) => (
          <label>
            {key}
            <input type="number" name={key} min={1} />
          </label>
        ))}
        {Object.entries(CHOICES).map(([key, options]) => (
          <label>
            {key}
            <select name={key}>
              {['', ...options].map((option) => (
                <option>{option}</option>
              ))}
            </select>
          </label>
        ))}
        <label>
          array
          <input name="array" />
        </label>
      </form>
      <footer>
        <button class="primary" form="layout" disabled={!bitmap}>
          Show it on the display
        </button>
      </footer>
    </Modal>
  );
}
