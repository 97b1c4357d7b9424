import type { Command } from 'commander';

export function addMergeCommand(program: Command): void {
  program.command('merge').description('combine, convert or extract from tilesets');
}
