import type { Command } from 'commander';
import { addFeatureFlags } from './feature-flags.ts';
import { addFigureFlags } from './figure-flags.ts';
import { addInputFlags } from './input-flags.ts';
import { addLargeFlags } from './large-flags.ts';
import { addNumbers, addOutputFlags } from './output-flags.ts';
import { addReadFlags } from './read-flags.ts';
import { addTileFlags, parseNumber } from './tile-flags.ts';

const EXAMPLES = `
Examples:
  dovetile build counties.geojson states.geojson -o us.pmtiles
  dovetile build parcels.geojsonl.gz -o tiles -Z 10 -z 14
  dovetile build -L towns:places.csv -o towns.mbtiles -y name -j '[">",["get","pop"],5000]'
  dovetile build parcels.fgb -o parcels.pmtiles --memory 2G --temp-dir /mnt/scratch
  dovetile build communes.zip -o paris.pmtiles --bbox 2.22,48.81,2.47,48.91 -z 14
  dovetile build --config tiles.config.json`;

export function addBuildCommand(program: Command): void {
  const command = program
    .command('build')
    .description('make vector tiles from polygons, lines and points')
    .argument(
      '[input...]',
      'GeoJSON, Shapefile, GeoPackage, FlatGeobuf, GeoParquet, TopoJSON, KML, GPX or CSV; - is standard input',
    )
    .option('-o, --output <path>', 'a .pmtiles or .mbtiles archive, or with no ending a z/x/y folder')
    .option('-l, --layer <name>', 'put the inputs in this layer (default: a layer named after each file)')
    .option('--bbox <west,south,east,north>', 'make only the tiles that touch this box, in degrees', addNumbers)
    .option('-f, --force', 'replace an existing tileset')
    .option('-q, --quiet', 'print only warnings and errors')
    .option('--threads <count>', 'how many threads do the work (default: one for each core)', parseNumber)
    .option('--gzip', 'gzip the tiles of a folder, as those of an archive are')
    .addHelpText('after', EXAMPLES)
    .action(async (paths, flags) => (await import('./run-build.ts')).runBuild(paths, flags));
  addInputFlags(command);
  addTileFlags(command);
  addFeatureFlags(command);
  addFigureFlags(command);
  addOutputFlags(command);
  addReadFlags(command);
  addLargeFlags(command);
}
