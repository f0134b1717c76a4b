// The window: the stage over the timeline, and beside them the panels over the editor.
import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { armsOf, hasRealFirmware } from '../edit/design.js';
import { droppedCapture, droppedTable } from '../state/drops.js';
import { saveQuestion } from '../state/host.js';
import { dialog, panel, remembered } from '../state/layout.js';
import { Split } from '../ui/split.js';
import { CaptureDialog } from './capture-dialog.js';
import { values } from './design/fields.js';
import { DropVeil } from './drop-veil.js';
import { Editor } from './editor/editor.js';
import { ExportTable } from './export-table.js';
import { Gallery } from './gallery.js';
import { NewDialog } from './new-dialog.js';
import { Panels } from './panels.js';
import { SaveDialog } from './save-dialog.js';
import { Shortcuts } from './shortcuts.js';
import { Stage } from './stage.js';
import { looksStale } from './staleness.js';
import { StatusBar } from './status-bar.js';
import { TableDialog } from './table-dialog.js';
import { Timeline } from './timeline/timeline.js';
import { Transport } from './timeline/transport.js';
import { TopBar } from './top-bar.js';

const shares = {
  main: remembered<number>('main', 0.635),
  stage: remembered<number>('stage', 0.575),
  panel: remembered<number>('panel', 0.51),
  wiring: remembered<number>('wiring', 0.76),
};

/** The design panel is longer for real firmware, with its pins and assumptions. */
const showsWiring = computed(
  () => panel.value === 'Design' && hasRealFirmware(values.value ?? {}) && armsOf(values.value!).length > 0,
);

function Overlays(): JSX.Element {
  return (
    <>
      {dialog.value === 'new' && <NewDialog />}
      {dialog.value === 'table' && <ExportTable />}
      {saveQuestion.value && <SaveDialog {...saveQuestion.value} />}
      {dialog.value === 'gallery' && <Gallery />}
      {dialog.value === 'shortcuts' && <Shortcuts />}
      {droppedCapture.value && <CaptureDialog key={droppedCapture.value} file={droppedCapture.value} />}
      {droppedTable.value && <TableDialog key={droppedTable.value} table={droppedTable.value} />}
      <DropVeil />
    </>
  );
}

export function App(): JSX.Element {
  return (
    <>
      <TopBar />
      <main data-stale={looksStale}>
        <Split direction="row" label="Width of the views" share={shares.main}>
          <Split direction="column" label="Height of the stage" share={shares.stage}>
            <Stage />
            <section class="pane" aria-label="Time">
              <Transport />
              <Timeline />
            </section>
          </Split>
          <Split
            direction="column"
            label="Height of the panels"
            share={showsWiring.value ? shares.wiring : shares.panel}
          >
            <Panels />
            <Editor />
          </Split>
        </Split>
      </main>
      <StatusBar />
      <Overlays />
    </>
  );
}
