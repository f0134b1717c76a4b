export { openConsole } from './console.js';
export { drive } from './drive.js';
export { emulate } from './emulate.js';
export { mirror } from './mirror.js';
export { ports } from './ports.js';
export { replay } from './replay.js';
export { upload } from './upload.js';
