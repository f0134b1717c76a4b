import type { Command } from 'commander';

export function addCalibrateCommand(_program: Command): void {}
