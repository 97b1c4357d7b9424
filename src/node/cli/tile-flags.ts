import { type Command, InvalidArgumentError } from 'commander';
import { METHOD_NAMES, TOPOLOGY_NAMES } from '../../core/base/options.ts';
import { MAX_ZOOM } from '../../core/base/zoom-set.ts';

/** Adds the flags of TileOptions, which decide a tile's bytes. */
export function addTileFlags(command: Command): Command {
  return command
    .optionsGroup('Tiles:')
    .option('-Z, --min-zoom <zoom>', 'the first zoom (default: 0)', parseNumber)
    .option('-z, --max-zoom <zoom>', `the last zoom, up to ${MAX_ZOOM} (default: from the data's detail)`, parseMaxZoom)
    .option('--method <name>', `how borders are simplified: ${choices(METHOD_NAMES)}`)
    .option(
      '--area-tolerance <pixels>',
      'for the area methods: square pixels that one segment may displace (default: 0.5)',
      parseNumber,
    )
    .option('--topology <name>', `how borders are kept from crossing: ${choices(TOPOLOGY_NAMES)}`)
    .option('--pixel-ratio <ratio>', 'device pixels to a map pixel, which divides the error (default: 1)', parseNumber)
    .option('--extent <steps>', "grid steps along a tile's side: 1024, 2048, 4096 or 8192 (default: 8192)", parseNumber)
    .option('--compact', 'smaller tiles for a longer build, still within half a pixel')
    .option('--buffer <steps>', 'grid steps drawn beyond each side of a tile (default: extent / 64)', parseNumber)
    .option('--snap <metres>', 'heal polygons whose borders miss each other by up to this much', parseNumber)
    .option(
      '-M, --max-tile-bytes <size>',
      'merge or drop the smallest features until each tile fits, such as 500k',
      (text) => parseBytes(text, '500000 or 500k'),
    )
    .option('--cut-holes', 'cut a polygon with more holes in a tile than the 499 that MapLibre draws');
}

export function choices([first, ...others]: readonly string[]): string {
  return [`${first} (default)`, ...others].join(', ');
}

/** Ranges are checked by the library, so that they are stated once. */
export function parseNumber(text: string): number {
  if (!/^-?\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

/** Bytes, or a number with K, M, G or T, which are powers of 1024 however they are spelled. */
export function parseBytes(text: string, examples: string): number {
  const [, digits, unit] = /^(\d*\.?\d+) ?(?:([KMGT])(?:i?B)?|B)?$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError(`It must be a size, such as ${examples}.`);
  return Math.round(Number(digits) * 1024 ** (unit ? 'KMGT'.indexOf(unit.toUpperCase()) + 1 : 0));
}

function parseMaxZoom(text: string): number {
  // Tippecanoe's way to ask for a guess.
  if (text === 'g') throw new InvalidArgumentError('Leave out -z to have the last zoom picked from the data.');
  return parseNumber(text);
}
