import type { Command } from 'commander';

export function addSiteCommand(program: Command): void {
  program.command('site').description('write a web map of tilesets as a static folder');
}
