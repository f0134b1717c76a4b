/** Keys that say the same thing in two ways. A later layer that sets one drops the others. */
const RIVALS: readonly (readonly [RegExp, Readonly<Record<string, readonly string[]>>])[] = [
  [/^display$/, { columns: ['step'], step: ['columns'] }],
  [
    /^rotor$/,
    {
      speed: ['profile', 'capture'],
      profile: ['speed', 'motor', 'capture'],
      motor: ['profile', 'capture'],
      capture: ['speed', 'profile', 'motor'],
    },
  ],
  [/^tasks\.[^.]+$/, { trigger: ['every', 'offset', 'jitter'], every: ['trigger'] }],
  [/^firmware$/, { file: ['hex', 'parts'], hex: ['file', 'parts'], parts: ['file', 'hex'] }],
];

export function rivalsOf(parentPath: string, key: string): readonly string[] {
  const rivals = RIVALS.find(([pattern]) => pattern.test(parentPath))?.[1];
  return rivals && Object.hasOwn(rivals, key) ? rivals[key] : [];
}
