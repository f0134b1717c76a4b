import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PACKAGE_ROOT } from './package-root.js';

/** Folders of scenarios/. `parts` is not among them: its files only serve others. */
const GROUPS = ['builds', 'failures', 'templates'] as const;

export interface BundledScenario {
  readonly name: string;
  readonly group: (typeof GROUPS)[number];
  readonly path: string;
}

export function bundledScenarios(): BundledScenario[] {
  return GROUPS.flatMap((group) => {
    const folder = join(PACKAGE_ROOT, 'scenarios', group);
    const names = readdirSync(folder)
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => basename(file, '.yaml'));
    return names.toSorted().map((name) => ({ name, group, path: join(folder, `${name}.yaml`) }));
  });
}

export function bundledPath(name: string): string | undefined {
  return bundledScenarios().find((scenario) => scenario.name === name)?.path;
}
