import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { bundledScenarios, type BundledScenario } from '../../node/bundled.js';
import { colors, print, printJson, wrap } from '../terminal.js';

const HEADINGS: Record<BundledScenario['group'], string> = {
  builds: 'Published builds',
  failures: 'Failures from the field, each with its mended twin',
  templates: 'Templates, one for each way to schedule columns',
};

export function list({ json }: { json?: boolean }): void {
  const scenarios = bundledScenarios().map(({ name, group, path }) => ({
    name,
    description: String(parse(readFileSync(path, 'utf8')).description).trim(),
    group,
  }));
  if (json) return printJson(scenarios);
  const width = Math.max(...scenarios.map(({ name }) => name.length));
  for (const [group, heading] of Object.entries(HEADINGS)) {
    print(colors.bold(heading));
    for (const { name, description } of scenarios.filter((scenario) => scenario.group === group)) {
      print(wrap(description, `  ${colors.cyan(name.padEnd(width))}  `));
    }
    print('');
  }
  print(colors.dim('Run one with: spintwin run off-by-one'));
}
