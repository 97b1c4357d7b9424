import { createRequire } from 'node:module';
import type Proj4 from 'proj4';
import type { Crs, Transform } from '../../../core/source/geojson/transform.ts';
import { type Definition, mended, orientationOf } from './definition.ts';
import { codeIn, entryOf, geographicCodeOf, type RegistryEntry } from './registry.ts';

// Loaded without `await`, because a GeoJSON parser meets a `crs` in the middle of a chunk.
const proj4 = (): typeof Proj4 => createRequire(import.meta.url)('proj4');

const WGS84_RADIUS_METRES = 6378137;
/** The key under which proj4 is asked to parse a definition. */
const SCRATCH_NAME = 'dovetile';

export interface Projection {
  /** Missing where positions are longitude and latitude on WGS 84 already, or on a datum taken to be the same. */
  transform?: Transform;
  /** The way back, though perhaps to axes that are swapped or turned. */
  inverse?: Transform;
  extent?: RegistryEntry['extent'];
  /** Whether it is on an old datum whose shift to WGS 84 is not known. */
  lacksDatumShift?: boolean;
}

/** What is used here of a projection that proj4 has set up. */
interface System {
  datum: { datum_params?: number[] };
  a: number;
  sphere?: boolean;
  from_greenwich?: number;
}

/** The way from a coordinate system to WGS 84, or nothing if there is none to be had without a network. */
export function projectionOf(crs: Crs): Projection | undefined {
  const code = typeof crs === 'string' ? codeIn(crs.trim()) : undefined;
  if (code === 4326) return {};
  const entry = code === undefined ? undefined : entryOf(code === 900913 ? 3857 : code);
  const { defs } = proj4();
  try {
    const given = entry?.wkt ?? (typeof crs === 'string' ? crs.trim() : crs);
    defs(SCRATCH_NAME, typeof given === 'string' && given.startsWith('{') ? JSON.parse(given) : given);
    const projection = fromDefinition(mended(defs(SCRATCH_NAME) as Definition));
    return projection && { ...projection, extent: entry?.extent };
  } catch {
    // proj4 throws strings and errors of any kind at what it does not know.
    return undefined;
  }
}

function fromDefinition(definition: Definition): Projection | undefined {
  const { projName, nadgrids = '@null' } = definition;
  if (!projName || /^(identity|geocent)$/.test(projName) || nadgrids !== '@null') return undefined;
  const system = systemOf(definition);
  const shift = system.datum.datum_params;
  const lacksDatumShift = !shift && !system.sphere && Math.abs(system.a - WGS84_RADIUS_METRES) > 1;
  const orient = orientationOf(definition);
  const isShifted = shift?.some((value) => value !== 0) || system.from_greenwich;
  if (projName === 'longlat' && !isShifted && !orient) return { lacksDatumShift };

  const { forward, inverse } = proj4()(system as never, 'WGS84');
  return {
    transform: orNowhere((x, y) => forward(orient?.(x, y) ?? [x, y])),
    inverse: orNowhere((longitude, latitude) => inverse([longitude, latitude])),
    lacksDatumShift,
  };
}

function orNowhere(transform: Transform): Transform {
  return (x, y) => {
    try {
      return transform(x, y);
    } catch {
      return [Number.NaN, Number.NaN];
    }
  };
}

/**
 * proj4 has EPSG's datum shifts under the codes of the geographic systems. For WKT 1 it looks only among a few datums
 * by name, and its Belgian one is 190 m off; so the code is tried first, unless the definition has its own shift.
 */
function systemOf(definition: Definition): System {
  const setUp = (given: Definition) => proj4().Proj({ ...given } as never) as unknown as System;
  const { name, title } = definition.GEOGCS ?? (definition.projName === 'longlat' ? definition : {});
  if (definition.datum_params || definition.datumCode === 'wgs84') return setUp(definition);
  const code = codeIn(title ?? '') ?? (name && geographicCodeOf(name));
  const byCode = code ? setUp({ ...definition, datumCode: `EPSG_${code}` }) : undefined;
  return byCode?.datum.datum_params ? byCode : setUp(definition);
}
