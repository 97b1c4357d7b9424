import type { Command } from 'commander';
import { METHOD_NAMES, TOPOLOGY_NAMES } from '../../core/base/options.ts';
import { addReadFlags } from './read-flags.ts';
import { choices, parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile simplify counties.geojson -o counties-100m.geojson --tolerance 100
  dovetile simplify counties.geojson -o counties-z6.topojson --zoom 6`;

export function addSimplifyCommand(program: Command): void {
  const command = program
    .command('simplify')
    .description('simplify shared borders without making tiles')
    .argument('<input>', 'any file that build reads')
    .requiredOption('-o, --output <path>', 'a .geojson, a .geojsonl with one feature a line, or a .topojson')
    .option('-z, --zoom <zoom>', 'keep borders within half a pixel at this zoom', parseNumber)
    .option('--tolerance <metres>', 'or keep them within this distance on the ground', parseNumber)
    .option('--method <name>', `how borders are simplified: ${choices(METHOD_NAMES)}`)
    .option('--topology <name>', `how borders are kept from crossing: ${choices(TOPOLOGY_NAMES)}`)
    .option(
      '--area-tolerance <area>',
      'for the area methods: what one segment may displace, in square pixels with --zoom and square metres with --tolerance',
      parseNumber,
    )
    .option('-f, --force', 'replace an existing file')
    .option('-q, --quiet', 'print only warnings and errors');
  addReadFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (path, flags) => (await import('./run-simplify.ts')).runSimplify(path, flags));
}
