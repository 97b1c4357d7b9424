// The rows of the table of datums: each geographic system's names, and its shifts to WGS 84 by region, as PROJ picks them.

import { createRequire } from 'node:module';
import sqlite from 'node-sqlite3-wasm';
import { degreesOutside } from '../dist/core/input/crs/area.js';
import { systemFromProjJson } from '../dist/core/input/crs/from-projjson.js';
import { ellipsoidOf } from '../dist/core/input/crs/plane.js';
import { helmertTransforms } from '../dist/core/input/crs/proj4.js';
import { plainName } from '../dist/core/input/crs/system.js';
import { NODE_GEODESY } from '../dist/node/input/crs/geodesy.js';
import { metresBetween, operationsFrom, PROJ_DATABASE } from './crs-gdal.js';
import { helmertOfPipeline, runPipeline } from './crs-pipeline.js';

const ESRI = createRequire(import.meta.url)('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems;

/** A region whose shift is this near the datum's main one takes that, so that no step runs along its edge. */
const SAME_METRES = 3;
/** A little under the 10 m that are promised, since only samples are compared. */
const DISPUTE_METRES = 9;
const MARGIN_SHARE = 0.15;
const MOST_MARGIN_DEGREES = 5;
const ROUGH_METRES = 5;
/** A grid file is compared cell by cell, as it may differ only out at sea. */
const CELLS_ACROSS = 10;
const FAULT_METRES = 1000;
const WORLD = [-180, -90, 180, 90];
const NO_SHIFT = [0, 0, 0];
/** What EPSG writes where it does not know. */
const UNKNOWN_ACCURACY = 999;

export function datumRows(gdalSystems) {
  const byCode = new Map(gdalSystems.map((system) => [system.forms.code, system]));
  const database = new sqlite.Database(PROJ_DATABASE, { readOnly: true });
  const aliasesOf = (table, authority, code) =>
    database
      .all('SELECT alt_name FROM alias_name WHERE table_name = ? AND auth_name = ? AND code = ?', [
        table,
        authority,
        code,
      ])
      .map(({ alt_name }) => alt_name);
  const geographic = database.all(`
    SELECT * FROM geodetic_crs WHERE type = 'geographic 2D' AND auth_name IN ('EPSG', 'ESRI')
    ORDER BY deprecated, auth_name, code`);
  const drafts = geographic.flatMap(({ auth_name, code, datum_auth_name, datum_code }) => {
    const system = byCode.get(`${auth_name}:${code}`);
    const datum = system && systemFromProjJson(system.forms.projjson).datum;
    if (!datum || Math.abs(datum.semiMajorMetres / 6378137 - 1) > 0.01) return [];
    // Such a system is named after its ellipsoid, and files use that name for any datum on it.
    if (/^Not specified/.test(datum.name)) return [];
    const esriNames = ESRI.filter(({ wkid }) => wkid === code).map(({ name }) => name);
    return {
      code: system.forms.code,
      names: [system.name, datum.name],
      aliases: [
        ...esriNames,
        ...aliasesOf('geodetic_crs', auth_name, code),
        ...aliasesOf('geodetic_datum', datum_auth_name, datum_code),
      ],
      row: { semiMajorMetres: Math.round(datum.semiMajorMetres), area: system.area, ...shiftsOf(system, datum) },
    };
  });
  database.close();
  return withKeys(drafts);
}

/** A name belongs to the first system that has it as its own, or else to the first that has it as an alias. */
function withKeys(drafts) {
  const owners = new Map();
  for (const kind of ['names', 'aliases']) {
    for (const draft of drafts) {
      for (const name of draft[kind].map(plainName)) if (!owners.has(name)) owners.set(name, draft);
    }
  }
  return drafts.map((draft) => {
    const names = [...owners].filter(([, owner]) => owner === draft).map(([name]) => `name ${name}`);
    return { keys: [draft.code, ...names], ...draft.row };
  });
}

function shiftsOf({ forms, area = WORLD }, datum) {
  const operations = operationsFrom(forms.code)
    .flatMap((text) => operationIn(text, datum) ?? [])
    // PROJ takes the most accurate, and of equals the first.
    .sort((a, b) => accuracyOf(a) - accuracyOf(b));
  const helmerts = operations.filter(({ helmert }) => helmert);
  const faulty = helmerts.filter((operation) => isFaulty(operation, helmerts));
  const regions = helmerts
    .filter((operation) => !faulty.includes(operation))
    .filter(
      ({ box }, n, all) => !all.slice(0, n).some((better) => samplesIn(box).every((at) => holds(better.box, at))),
    );
  if (regions.length === 0) return { regions };

  const movedWithin = (box) =>
    Math.max(...regions.map((region) => metresApart(region, { move: (points) => points }, box)));
  const movedMetres = movedWithin(area);
  // A modern datum is taken to be WGS 84, so that its positions keep every digit.
  const isModern = Math.abs(datum.semiMajorMetres - 6378137) <= 1 && movedMetres < 2 * SAME_METRES;
  if (isModern) return { regions: [{ box: area, helmert: NO_SHIFT }] };

  const wins = (region) => samplesIn(area).filter((at) => regions.find(({ box }) => holds(box, at)) === region).length;
  const main = regions.toSorted((a, b) => wins(b) - wins(a))[0];
  return {
    regions: regions.map((region) => {
      const { box, accuracyMetres } = region;
      const used = metresApart(region, main, box) < SAME_METRES ? main : region;
      const disputes = operations
        .filter((other) => faulty.includes(other) || isRival(other, region))
        .flatMap((rival) => disputesWith(rival, used, box))
        .sort((a, b) => b.metres - a.metres);
      return { box, helmert: used.helmert, accuracyMetres, disputes: disputes.length > 0 ? disputes : undefined };
    }),
    movedMetres: movedMetres > DISPUTE_METRES ? roundedUp(1.2 * movedWithin(WORLD), 100) : undefined,
  };
}

/** One that is no less accurate, or any for the same ground where the region's own is rough. */
function isRival(other, region) {
  if (other === region) return false;
  const isRough = accuracyOf(region) >= ROUGH_METRES;
  return accuracyOf(other) <= accuracyOf(region) || (isRough && overlap(other.box, region.box));
}

/** Whether it is far from all the others that meet it, as when a rotation was published with the wrong sign. */
function isFaulty(operation, all) {
  const others = all.filter((other) => other !== operation && overlap(other.box, operation.box));
  return others.length > 1 && others.every((other) => metresApart(operation, other, operation.box) > FAULT_METRES);
}

/** Where PROJ may take a rival for the operation that is `used` in a region, with another result. */
function disputesWith(rival, used, regionBox) {
  return (rival.helmert ? [widened(rival.box)] : cellsOf(rival.box))
    .filter((box) => overlap(box, regionBox))
    .map((box) => within(box, regionBox).map((degrees) => Number(degrees.toFixed(2))))
    .map((box) => ({ box, metres: metresApart(rival, used, box) }))
    .filter(({ metres }) => metres > DISPUTE_METRES)
    .map(({ box, metres }) => ({ box, metres: roundedUp(metres + 1, 10) }));
}

/** PROJ compares a projected position with the projected bounds of a box, which hold more ground than the box. */
function widened(box) {
  const [west, south, east, north] = box;
  const margin = Math.min(MOST_MARGIN_DEGREES, MARGIN_SHARE * Math.sqrt(sizeOf(box)));
  const sideways = margin / Math.cos((Math.min(60, Math.max(-south, north)) * Math.PI) / 180);
  return [west - sideways, south - margin, east + sideways, north + margin];
}

/** A box that crosses the antimeridian is left whole. */
function within(box, other) {
  if (box[0] > box[2] || other[0] > other[2]) return box;
  return box.map((degrees, n) => (n < 2 ? Math.max : Math.min)(degrees, other[n]));
}

function operationIn(text, datum) {
  const pipeline = /^\+proj=.*/m.exec(text)?.[0];
  const bbox = [...text.matchAll(/BBOX\[(.*?)\]/g)].at(-1)?.[1];
  if (!pipeline || !bbox || /ballpark|defmodel/.test(text)) return undefined;
  const [south, west, north, east] = bbox.split(',').map(Number);
  const helmert = helmertOfPipeline(pipeline, datum);
  const accuracyMetres = Number(/, ([\d.]+) m, /.exec(text)?.[1]);
  const shift = helmert && helmertTransforms(NODE_GEODESY, ellipsoidOf(datum), helmert).forward;
  return {
    box: [west, south, east, north],
    helmert,
    accuracyMetres: accuracyMetres < UNKNOWN_ACCURACY ? accuracyMetres : undefined,
    move: (points) => (shift ? points.map((point) => shift(...point)) : runPipeline(pipeline, datum, points)),
  };
}

function metresApart(one, other, box) {
  const [places, otherPlaces] = [one, other].map(({ move }) => move(samplesIn(box)));
  return Math.max(...places.map((place, n) => metresBetween(place, otherPlaces[n]) || 0));
}

function accuracyOf({ accuracyMetres = UNKNOWN_ACCURACY }) {
  return accuracyMetres;
}

function roundedUp(value, step) {
  return Math.ceil(value / step) * step;
}

function cellsOf([west, south, east, north]) {
  const [width, height] = [(east - west) / CELLS_ACROSS, (north - south) / CELLS_ACROSS];
  return Array.from({ length: CELLS_ACROSS ** 2 }, (_, n) => {
    const [x, y] = [west + (n % CELLS_ACROSS) * width, south + Math.floor(n / CELLS_ACROSS) * height];
    return [x, y, x + width, y + height];
  });
}

function sizeOf([west, south, east, north]) {
  return ((east - west + 360) % 360 || 360) * (north - south);
}

function overlap(box, other) {
  const holdsWestOf = (one, [west]) => holds(one, [west, one[1]]);
  return box[1] <= other[3] && other[1] <= box[3] && (holdsWestOf(box, other) || holdsWestOf(other, box));
}

function holds(box, [longitude, latitude]) {
  return degreesOutside(box, longitude, latitude) < 1e-9;
}

function samplesIn([west, south, east, north]) {
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const width = east >= west ? east - west : east - west + 360;
  return shares.flatMap((x) =>
    shares.map((y) => [west + x * width, Math.max(-89, Math.min(89, south + y * (north - south)))]),
  );
}
