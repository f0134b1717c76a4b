import { parse } from 'yaml';
import type { GalleryEntry } from '../../renderer/host.js';
import { bundledScenarios } from '../node/bundled.js';
import { readText } from './scenarios.js';

export function gallery(): GalleryEntry[] {
  const scenarios = bundledScenarios();
  return scenarios.map((scenario) => ({
    ...scenario,
    description: String(parse(readText(scenario.path)).description ?? '').trim(),
    mends: scenarios.find(({ name }) => `${name}-fixed` === scenario.name)?.name,
  }));
}
