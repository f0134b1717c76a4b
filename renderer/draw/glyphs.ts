// Letters in one texture, so that a frame with hundreds of labels is still one draw call.
import { CanvasSource } from 'pixi.js';

const FONT_PX = 11;
const LINE_PX = 16;
const ATLAS_PX = 384;
const PAD = 2;

/** In the texture's pixels. */
export interface Glyph {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly advance: number;
}

export class Glyphs {
  readonly source: CanvasSource;
  readonly side: number;
  readonly lineHeight: number;
  private readonly context: CanvasRenderingContext2D;
  private readonly known = new Map<string, Glyph>();
  private x = 8;
  private y = 0;
  private hasGrown = false;

  constructor(readonly scale: number) {
    this.side = Math.ceil(ATLAS_PX * scale);
    this.lineHeight = Math.ceil(LINE_PX * scale);
    const canvas = Object.assign(document.createElement('canvas'), { width: this.side, height: this.side });
    this.source = new CanvasSource({ resource: canvas, scaleMode: 'nearest' });
    this.context = canvas.getContext('2d', { willReadFrequently: true })!;
    const font = `500 ${FONT_PX * scale}px ${getComputedStyle(document.body).fontFamily}`;
    Object.assign(this.context, { font, fillStyle: 'white', textBaseline: 'middle' });
    // Plain shapes take their white from this corner.
    this.context.fillRect(0, 0, 4, 4);
  }

  get(letter: string): Glyph {
    return this.known.get(letter) ?? this.add(letter);
  }

  /** Sends new letters to the GPU. */
  flush(): void {
    if (this.hasGrown) this.source.update();
    this.hasGrown = false;
  }

  private add(letter: string): Glyph {
    const advance = Math.round(this.context.measureText(letter).width);
    const width = advance + PAD;
    if (this.x + width + PAD > this.side) [this.x, this.y] = [PAD, this.y + this.lineHeight];
    const glyph = { x: this.x, y: this.y, width, advance };
    this.context.fillText(letter, this.x, this.y + Math.round(this.lineHeight / 2 + this.scale / 2));
    this.known.set(letter, glyph);
    this.x += width + PAD;
    this.hasGrown = true;
    return glyph;
  }
}
