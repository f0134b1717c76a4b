// Asks a run's worker for the picture at the time cursor: one at a time, and then the latest that is wanted.
import { effect, signal, type ReadonlySignal } from '@preact/signals';
import { layoutOf } from '../../../sim/display/layout.js';
import type { Bitmap } from '../../../sim/formats/images/bitmap.js';
import { moving } from '../../engine/calls.js';
import type { Picture, PictureQuery, Subject } from '../../engine/protocol.js';
import type { Run } from '../../engine/run.js';
import { exposure, isPlaying, pictureTimePs } from '../../state/clock.js';
import { layer } from '../../state/layout.js';
import { fail } from '../../state/notices.js';
import { engine } from '../../state/runs.js';
import type { Size } from '../../ui/use-size.js';
import { camera } from './camera.js';

/** The cost of a picture grows with its area, so it is coarser until it has stood still for a moment. */
const MOST_PX = { moving: 440, still: 900 };
const SHARPEN_AFTER_MS = 200;
const LEAST_PX = 8;
const TILTS_DEG = { stack: 58, surface: 76 };

interface Request {
  readonly run: Run;
  readonly query: PictureQuery;
}

export const layersOf = ({ scenario: { display } }: Run): number =>
  display?.arms.length ? layoutOf(display).heightsMm.length : 0;

/** A globe or a cylinder, whose rows are no layers to pick from. */
export const isSurface = ({ scenario: { display } }: Run): boolean =>
  Boolean(display?.arms.length) && ['globe', 'cylinder'].includes(layoutOf(display!).shape);

const layerOf = (run: Run): number | undefined =>
  layer.value === undefined || isSurface(run) || layersOf(run) === 1
    ? undefined
    : Math.min(layer.value, layersOf(run) - 1);

/** Undefined for what is seen flat. */
export function ownTiltDeg(run: Run): number | undefined {
  if (layersOf(run) <= 1 || layerOf(run) !== undefined) return undefined;
  return TILTS_DEG[isSurface(run) ? 'surface' : 'stack'];
}

/** Of the open scenario, by its latest picture. Only a run can tell whether compiled firmware sends the test card. */
export const hasIntended = signal(false);

/** With no intended picture, the worker unrolls the seen one in its place. */
export const subjectOf = ({ query: { subject }, hasIntended: hasOne }: Picture & Request): Subject =>
  subject === 'seen' || hasOne ? subject : 'unrolled';

/** `cover` is how much larger than its frame's shorter side the picture is drawn. */
function queryOf(run: Run, subject: Subject, size: number, cover: number): PictureQuery {
  const chosen = subject !== 'seen' && exposure.value === 'arm' ? 'turn' : exposure.value;
  const { zoom, centre, turnDeg, tiltDeg = ownTiltDeg(run) } = camera.value;
  const closeUp = zoom === 1 ? {} : { zoom: zoom / cover, centre };
  const view = {
    size,
    ...closeUp,
    ...(ownTiltDeg(run) === undefined ? { layer: layerOf(run) } : { tiltDeg, turnDeg }),
  };
  return { subject, exposure: chosen, atPs: pictureTimePs(run, chosen), view };
}

export class PictureFeed {
  readonly size = signal<Size>({ width: 0, height: 0 });
  readonly shown = signal<(Picture & Request) | undefined>(undefined);
  /** Until the picture is the one that is wanted, at its full size. */
  readonly isWaiting = signal(true);
  private wanted: Request | undefined;
  private isAsking = false;
  /** The picture before the shown one. It goes back to the worker, as fresh memory is slow and makes the page pause. */
  private spare: Bitmap | undefined;
  private sharpening: ReturnType<typeof setTimeout> | undefined;

  /** Gives the way to stop. */
  follow(run: ReadonlySignal<Run | undefined>, subject: Subject): () => void {
    let last: { run: Run; key: string } | undefined;
    const stop = effect(() => {
      const { width, height } = this.size.value;
      // A close-up fills its frame.
      const sidePx = camera.value.zoom === 1 ? Math.min(width, height) : Math.max(width, height);
      const fullPx = Math.min(MOST_PX.still, Math.round(sidePx * devicePixelRatio));
      if (!run.value || layersOf(run.value) === 0 || Math.min(width, height) < LEAST_PX) return;
      const [coarse, sharp] = [Math.min(fullPx, MOST_PX.moving), fullPx].map((size) => ({
        run: run.value!,
        query: queryOf(run.value!, subject, size, sidePx / Math.min(width, height)),
      }));
      const sharpens = fullPx > MOST_PX.moving && !isPlaying.value;
      // The rest of a run may yet prove that it has an intended picture.
      const mayProve = !hasIntended.value && !run.value.isDone.value;
      const key = JSON.stringify([sharp.query, sharpens, mayProve]);
      if (last?.run === run.value && last.key === key) return;
      last = { run: run.value, key };
      this.want(coarse, sharpens ? sharp : undefined);
    });
    return () => {
      stop();
      this.want(undefined);
    };
  }

  private want(now: Request | undefined, later?: Request): void {
    clearTimeout(this.sharpening);
    this.sharpening = later && setTimeout(() => this.want(later), SHARPEN_AFTER_MS);
    this.wanted = now;
    if (!this.isAsking) void this.ask();
  }

  private async ask(): Promise<void> {
    this.isAsking = true;
    // A playing picture is never the last, and each change of this has the page's styles worked out again.
    this.isWaiting.value = !isPlaying.peek() || !this.shown.peek();
    for (let asked: Request | undefined; this.wanted && asked !== this.wanted;) {
      const { run, query } = (asked = this.wanted);
      const held = this.shown.peek();
      const spare = this.spare && moving(this.spare, [this.spare.data]);
      this.spare = undefined;
      const picture = await run
        .call('picture', run.outline.id, query, held?.run === run ? held.key : undefined, spare)
        .catch(fail);
      if (!picture || !this.wanted) continue;
      this.spare = held?.bitmap;
      this.shown.value = { ...picture, run, query };
      if (run === engine.pictured.peek()) hasIntended.value = picture.hasIntended === true;
    }
    this.isAsking = false;
    this.isWaiting.value = this.sharpening !== undefined;
  }
}
