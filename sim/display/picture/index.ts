export { compareLight, type Comparison } from './compare.js';
export { DISC_SHARE, drawLight, type View } from './draw.js';
export { intendedLight } from './intended.js';
export { BINS, type Light, type Ring } from './light.js';
export type { Viewing } from './passes.js';
export { PictureRecorder } from './recorder.js';
export { seenLight } from './seen.js';
export { drawSheet, type Panel } from './sheet.js';
export { sheetPng, takeSnapshot, type Snapshot } from './snapshot.js';
