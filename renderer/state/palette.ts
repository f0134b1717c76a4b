// The style sheet's colours, for the views that draw on a canvas.
import { computed } from '@preact/signals';
import { rgba, type Color } from '../draw/painter.js';
import { theme } from './layout.js';

const NAMES = [
  'text',
  'dim',
  'line',
  'panel',
  'raised',
  'accent',
  'holds',
  'fails',
  'warns',
  'lost',
  'sensor',
  'bus',
  'value',
  'ink',
  'task-0',
  'task-1',
  'task-2',
  'task-3',
] as const;

export type ColorName = (typeof NAMES)[number];
export type Palette = Readonly<Record<ColorName, Color>>;

export const cssColors = computed(() => {
  void theme.value;
  const style = getComputedStyle(document.documentElement);
  // A minifier may shorten #ffffff to #fff.
  const long = (hex: string): string => (hex.length === 4 ? hex.replace(/\w/g, '$&$&') : hex);
  return Object.fromEntries(
    NAMES.map((name) => [name, long(style.getPropertyValue(`--${name}`).trim())]),
  ) as Record<ColorName, string>;
});

export const palette = computed(
  () => Object.fromEntries(NAMES.map((name) => [name, rgba(cssColors.value[name])])) as Palette,
);
