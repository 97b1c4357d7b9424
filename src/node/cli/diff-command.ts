import type { Command } from 'commander';

export function addDiffCommand(program: Command): void {
  program.command('diff').description('list the tiles that differ between two tilesets');
}
