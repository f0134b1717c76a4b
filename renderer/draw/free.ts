/// <reference lib="es2024.arraybuffer" />

/** Gives an array's memory back now. Left to the collector, thirty pictures a second make it pause the page. */
export function free({ buffer }: ArrayBufferView): void {
  (buffer as ArrayBuffer).transfer(0);
}
