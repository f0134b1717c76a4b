import { InvalidArgumentError, type Command } from 'commander';
import { examples, withSet } from '../options.js';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

export function addUiCommand(program: Command): void {
  withSet(program.command('ui'))
    .description('open the workbench')
    .argument('[scenario]', 'a file, or the name of a bundled scenario (default: off-by-one)')
    .option('--browser', 'serve it to a browser, in place of the desktop window')
    .option('--no-open', 'serve it and print its address, without starting a browser')
    .option('--port <number>', 'serve it on this port (default: any free one)', parsePort)
    .addHelpText(
      'after',
      examples('ui', 'ui feup-20 --set rotor.speed=900rpm', 'ui my-spinner.yaml --browser --no-open'),
    )
    .action(async (scenario, options) => (await import('../actions/ui.js')).ui(scenario, options));
}
