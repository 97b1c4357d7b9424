// What GDAL says of every EPSG and Esri coordinate system. It is asked once, and its answers are kept in out/crs/.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

export const CACHE_FOLDER = 'out/crs';

/** Debian's, which has GDAL's bindings once gdal-bin is installed. */
const PYTHON = process.env.GDAL_PYTHON ?? '/usr/bin/python3';

/** The calls that `gdalsrsinfo` and `gdaltransform` make, in one process where they would take 100,000. */
const ASK_GDAL = `
import json, math, sys
from osgeo import gdal, osr

osr.UseExceptions()
gdal.PushErrorHandler('CPLQuietErrorHandler')
SHARES_OF_AREA = [(east, north) for east in (0.07, 0.53, 0.91) for north in (0.09, 0.46, 0.93)]

def attempt(action):
    try:
        return action()
    except Exception:
        return None

def system_of(text):
    system = osr.SpatialReference()
    system.SetFromUserInput(text)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system

WGS84 = system_of('EPSG:4326')

def convert(source, target, points):
    way = osr.CoordinateTransformation(source, target)
    results = [attempt(lambda: way.TransformPoint(*point)[:2]) for point in points]
    return [result if result and math.isfinite(sum(result)) else None for result in results]

def points_in(system, area):
    west, south, east, north = area
    width = (east - west) % 360 or 360
    base = system.CloneGeogCS()
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    meridian, unit = float(base.GetAttrValue('PRIMEM', 1)), math.degrees(base.GetAngularUnits())
    points = [
        (((west + x * width - meridian + 180) % 360 - 180) / unit, (south + y * (north - south)) / unit)
        for x, y in SHARES_OF_AREA
    ]
    return points if system.IsGeographic() else [point for point in convert(base, system, points) if point]

def describe(info):
    code = f'{info.auth_name}:{info.code}'
    system = system_of(code)
    if not (system.IsGeographic() or system.IsProjected()):
        return None
    area = [info.west_lon_degree, info.south_lat_degree, info.east_lon_degree, info.north_lat_degree]
    forms = {
        'code': code,
        'prj': attempt(lambda: system.ExportToWkt(['FORMAT=WKT1_ESRI'])),
        'wkt1': attempt(lambda: system.ExportToWkt(['FORMAT=WKT1'])),
        'wkt2': attempt(lambda: system.ExportToWkt(['FORMAT=WKT2_2015'])),
        'wkt2019': attempt(lambda: system.ExportToWkt(['FORMAT=WKT2_2019'])),
        'projjson': attempt(lambda: json.loads(system.ExportToPROJJSON())),
        'proj': attempt(system.ExportToProj4),
    }
    if system.IsCompound():
        system.StripVertical()
    points = attempt(lambda: points_in(system, area if info.bbox_valid else [-180, -90, 180, 90])) or []
    places = attempt(lambda: convert(system, WGS84, points)) or []
    # A PROJ string names few datums, so it stands for another system, and has its own answers.
    proj_places = attempt(lambda: convert(system_of(forms['proj']), WGS84, points)) or []
    return {'name': info.name, 'area': area, 'forms': forms, 'points': points, 'places': places, 'projPlaces': proj_places}

with open(sys.argv[1], 'w') as output:
    for authority in ('EPSG', 'ESRI'):
        for info in {info.code: info for info in reversed(osr.GetCRSInfoListFromDatabase(authority))}.values():
            system = describe(info)
            if system:
                print(json.dumps(system), file=output)
`;

/**
 * Each system with a horizontal part: its `name`, its `area` if it has one, its text in all `forms` that GDAL can write, up to nine
 * `points` in its area, and the `places` on WGS 84 where GDAL puts them, which are null where it cannot.
 */
export function gdalSystems() {
  const file = `${CACHE_FOLDER}/gdal.jsonl`;
  if (!existsSync(file)) {
    mkdirSync(CACHE_FOLDER, { recursive: true });
    execFileSync(PYTHON, ['-c', ASK_GDAL, `${file}.part`], { stdio: 'inherit' });
    renameSync(`${file}.part`, file);
  }
  const lines = readFileSync(file, 'utf8').trim().split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .map((system) => ({ ...system, area: system.area[0] < -180 ? undefined : system.area }))
    .sort((a, b) => a.forms.code.localeCompare(b.forms.code, 'en', { numeric: true }));
}

export const PROJ_DATABASE = `${process.env.PROJ_DATA ?? '/usr/share/proj'}/proj.db`;

/** What `projinfo` prints of the ways from a geographic system to WGS 84 that need no grid file, in PROJ's order. */
export function operationsFrom(code) {
  const file = `${CACHE_FOLDER}/operations/${code.replace(':', '-')}.txt`;
  const options = '-t EPSG:4326 --spatial-test intersects --grid-check discard_missing -o PROJ,WKT2_2019 --single-line';
  const output = cached(file, () => spawnSync('projinfo', ['-s', code, ...options.split(' ')]).stdout);
  return output.split(/^Operation No. \d+:$/m).slice(1);
}

/** Where `gdaltransform` puts points when it is given this text of a system, and not its code. */
export function placesByText(crs, points) {
  const text = typeof crs === 'string' ? crs : JSON.stringify(crs);
  const input = points.map((point) => `${point.join(' ')}\n`).join('');
  const file = `${CACHE_FOLDER}/by-text/${createHash('sha1')
    .update(text + input)
    .digest('hex')}.txt`;
  const output = cached(
    file,
    () => spawnSync('gdaltransform', ['-s_srs', text, '-t_srs', 'EPSG:4326'], { input }).stdout,
  );
  return output.split('\n').map((line) => line.split(' ', 2).map(Number));
}

function cached(file, ask) {
  if (!existsSync(file)) {
    const answer = ask();
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, answer);
  }
  return readFileSync(file, 'utf8');
}

export function metresBetween([longitude, latitude], [otherLongitude, otherLatitude]) {
  const eastDegrees = ((((longitude - otherLongitude) % 360) + 540) % 360) - 180;
  return 111_320 * Math.hypot(eastDegrees * Math.cos((latitude * Math.PI) / 180), latitude - otherLatitude);
}
