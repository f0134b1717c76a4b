// A text file that is open for editing, with a draft of each edit kept by the host.
import { batch, computed, signal } from '@preact/signals';
import type { OpenedScenario } from '../host.js';
import { host } from './host.js';
import { fail, tell } from './notices.js';

/** Whether the last edit was a key press, after which more are likely to come. */
export const typing = { isOn: false };

export class EditedFile {
  /** As it was last read or saved. */
  readonly saved;
  readonly text;
  readonly isDirty = computed(() => this.text.value !== this.saved.value.text);

  constructor(opened: OpenedScenario) {
    this.saved = signal(opened);
    this.text = signal(opened.draft ?? opened.text);
    if (opened.draft === undefined) return;
    const action = { label: 'Discard them', run: () => this.revert() };
    tell({ text: `Your unsaved edits to ${opened.name} are back.`, action });
  }

  edit(edited: string, isTyped = false): void {
    typing.isOn = isTyped;
    this.text.value = edited;
    host.keepDraft(this.saved.value.path, edited).catch(fail);
  }

  revert(): void {
    this.edit(this.saved.value.text);
  }

  /** False if the user cancels. `beforeShowing` runs between the write and the change of state. */
  async save(asksWhere: boolean, beforeShowing: () => void): Promise<boolean> {
    const [file, sent] = [this.saved.value, this.text.value];
    const saved = await (asksWhere ? host.saveAs(file.path, sent) : host.save(file, sent));
    if (!saved) return false;
    beforeShowing();
    batch(() => {
      this.saved.value = saved;
      if (this.text.value === sent) this.text.value = saved.text;
      else this.edit(this.text.value);
    });
    return true;
  }

  /** Follows an edit by another program, but never over unsaved ones. */
  changeOnDisk(changed: string): void {
    const { name } = this.saved.value;
    const hadEdits = this.isDirty.value;
    batch(() => {
      this.saved.value = { ...this.saved.value, text: changed };
      if (!hadEdits) this.text.value = changed;
    });
    if (!this.isDirty.value) return tell({ text: `${name} changed on disk, and was read again.` });
    const action = { label: 'Take the file’s', run: () => this.revert() };
    tell({ text: `${name} changed on disk. Your edits are still here.`, action });
  }
}
