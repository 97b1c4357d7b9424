import type { Command } from 'commander';
import { parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile worker --redis redis://queue.example.com --work-dir /mnt/shared
  dovetile build parcels.fgb -o parcels.pmtiles --redis redis://queue.example.com --work-dir /mnt/shared`;

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('build the pieces that "dovetile build --redis" queues, until stopped')
    .requiredOption('--redis <url>', 'the Redis that holds the queue, such as redis://host:6379')
    .option('--work-dir <folder>', "the builds' --work-dir, as this machine sees it (default: the current folder)")
    .option('--threads <count>', 'how many jobs run at once (default: one for each core)', parseNumber)
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(async (flags) => (await import('./run-worker.ts')).runWorker(flags));
}
