// Times `dovetile merge` beside tile-join, checks that both give the same decoded features, and prints the manual's table.
// Without tippecanoe and tile-join on PATH, it times Dovetile alone. Each FILE has one GeoJSON feature a line, and --key
// names a property that is a different whole number in each. --keep names a folder for the inputs, which are built once.
//
//     node bench/merge.js FILE:LAST_ZOOM … --key PROPERTY [--cases NAME,NAME] [--runs N] [--keep FOLDER]
import { execFileSync, spawnSync } from 'node:child_process';
import { createReadStream, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { decompress, openTileset } from '../dist/node/archive/read/open-tileset.js';
import { buildCommand, CLI, MACHINE, measure, median, printRow } from './measure.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    key: { type: 'string' },
    cases: { type: 'string', default: 'Convert,Combine,Extract,Join' },
    runs: { type: 'string', default: '3' },
    keep: { type: 'string' },
  },
});
const { key } = flags;
if (!key || positionals.length === 0)
  throw new Error('Give FILE:LAST_ZOOM and --key, as in france.geojsonl:12 --key k.');
const hasRival = ['tippecanoe', 'tile-join'].every((program) => !spawnSync(program, ['--version']).error);
const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
const run = ([program, ...args]) => execFileSync(program, args.map(String), { stdio: 'ignore' });

/** The flags of each tool for each case. */
async function casesOf(input, name, zoom) {
  const [ours, theirs] = [`${name}.pmtiles`, `${name}.tip.mbtiles`].map((file) => join(flags.keep ?? scratch, file));
  const byTippecanoe = ['tippecanoe', '-o', theirs, '-l', name, '-z', zoom, '--no-tile-size-limit', input];
  if (!existsSync(ours)) run(buildCommand(input, ours, zoom, '-l', name));
  if (!existsSync(theirs))
    run(hasRival ? byTippecanoe : buildCommand(input, theirs, zoom, '-l', name, '--extent', 4096));

  const keys = [];
  for await (const line of createInterface(createReadStream(input))) keys.push(JSON.parse(line).properties[key]);
  const table = join(scratch, 'figures.csv');
  const rows = keys.filter((_, n) => n % 50 > 0).map((value, n) => `${value},${(n * 7919) % 1000}.5,class ${n % 7}`);
  writeFileSync(table, `${[`${key},figure,class_of_week`, ...rows].join('\n')}\n`);
  const filter = ['<', key, median(keys)];
  const extract = [theirs, '-Z', zoom - 4, '-z', zoom - 1, '-x', key, '-j'];
  return {
    Convert: [[theirs], [theirs]],
    Combine: [
      [ours, theirs],
      [ours, theirs],
    ],
    Extract: [filter, { '*': filter }].map((given) => [...extract, JSON.stringify(given)]),
    Join: [
      [ours, '--join', table, '--on', key],
      [ours, '-c', table],
    ],
  };
}

/** Linux alone tells the processor time of a process's children, in hundredths of a second. */
function childSeconds() {
  if (!existsSync('/proc/self/stat')) return Number.NaN;
  const [user, system] = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ').slice(13, 15);
  return (Number(user) + Number(system)) / 100;
}

async function timed(command) {
  const before = childSeconds();
  const result = await measure(command);
  if (!result) throw new Error(`${command.join(' ')} failed`);
  return { ...result, processor: childSeconds() - before };
}

/** Every feature of a tile as text, by Mapbox's decoder. tile-join takes its inputs in no fixed order, so they are sorted. */
function featuresOf(stored) {
  const layers = stored ? Object.values(new VectorTile(new PbfReader(decompress(stored))).layers) : [];
  const texts = layers.flatMap((layer) =>
    Array.from({ length: layer.length }, (_, n) => {
      const feature = layer.feature(n);
      const { id, type, properties } = feature;
      const pairs = Object.keys(properties)
        .sort()
        .map((name) => [name, properties[name]]);
      return JSON.stringify([layer.name, layer.extent, id, type, pairs, digestOf(feature.loadGeometry())]);
    }),
  );
  return texts.sort();
}

/** 64 bits that depend on every vertex, and on where each path ends. */
function digestOf(paths) {
  let low = 0;
  let high = 1;
  for (const path of paths) {
    low = Math.imul(low ^ path.length, 0x01000193);
    for (const { x, y } of path) {
      low = Math.imul(Math.imul(low ^ x, 0x01000193) ^ y, 0x01000193);
      high = Math.imul(Math.imul(high ^ (high >>> 15) ^ y, 0x85ebca6b) ^ x, 0xc2b2ae35);
    }
  }
  return [low, high];
}

async function compare(paths) {
  const [ours, theirs] = await Promise.all(paths.map((path) => openTileset(path)));
  let [features, differing] = [0, 0];
  for (let zoom = 0; zoom <= Math.max(ours.maxZoom, theirs.maxZoom); zoom++) {
    for await (const tile of ours.tiles(zoom)) {
      const [a, b] = [tile, await theirs.tile(zoom, tile.x, tile.y)].map(featuresOf);
      features += a.length;
      if (a.length !== b.length || a.some((text, n) => text !== b[n])) differing++;
    }
    for await (const tile of theirs.tiles(zoom)) {
      if (!(await ours.tile(zoom, tile.x, tile.y)) && featuresOf(tile).length > 0) differing++;
    }
  }
  await Promise.all([ours.close(), theirs.close()]);
  if (differing > 0) process.exitCode = 1;
  return [features.toLocaleString('en-US'), differing];
}

console.log(`${MACHINE}. Medians of ${flags.runs}, as Dovetile / tile-join.\n`);
const heads = ['Data', 'Case', 'Seconds', 'CPU seconds', 'Peak MB', 'Features compared', 'Tiles that differ'];
printRow(heads);
printRow(heads.map(() => '---'));
try {
  for (const argument of positionals) {
    const [, input, zoom] = /^(.+):(\d+)$/.exec(argument);
    const name = basename(input).split('.')[0];
    const cases = await casesOf(input, name, Number(zoom));
    const outputs = ['ours.pmtiles', 'theirs.pmtiles'].map((file) => join(scratch, file));
    for (const title of flags.cases.split(',')) {
      const commands = [
        [...CLI, 'merge', '-f', '-o', outputs[0], ...cases[title][0]],
        ...(hasRival ? [['tile-join', '-f', '--no-tile-size-limit', '-o', outputs[1], ...cases[title][1]]] : []),
      ];
      const results = commands.map(() => []);
      for (let n = 0; n < flags.runs; n++) {
        for (const [tool, command] of commands.entries()) results[tool].push(await timed(command));
      }
      const cell = (figure, digits) =>
        results.map((all) => median(all.map((one) => one[figure])).toFixed(digits)).join(' / ');
      const compared = hasRival ? await compare(outputs) : ['', ''];
      printRow([`${name}, z0–${zoom}`, title, cell('seconds', 1), cell('processor', 1), cell('peak', 0), ...compared]);
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}
