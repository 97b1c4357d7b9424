import { expect, test } from 'vitest';
import { checkOptions } from '../../../src/core/base/options.ts';
import { blankDraft, fillDraft } from '../../../src/core/simplify/guards/draft.ts';
import { METHODS } from '../../../src/core/simplify/methods/choices.ts';
import { precisionAt } from '../../../src/core/simplify/precision.ts';
import { wholeWorld } from '../../../src/core/tile/walk.ts';
import { draftAhead, simplifyAhead } from '../../../src/core/tiler/ahead.ts';
import { Tiler } from '../../../src/core/tiler/tiler.ts';
import { findingsOf } from '../../../src/core/topology/arcs/findings.ts';
import { point, polygon, seeded } from '../../support/shapes.js';
import { sourceOf } from '../../support/verify.js';

const ZOOM = 6;

/** Ragged islands that overlap, with towns among them. */
function tilerOf(given, townZooms) {
  const random = seeded(3);
  const place = () => [100 + 30 * random(), 100 + 30 * random()];
  const islands = Array.from({ length: 8 }, place).map(([x, y]) =>
    polygon(
      Array.from({ length: 300 }, (_, n) => {
        const [radius, angle] = [8 + 1.5 * random(), (2 * Math.PI * n) / 300];
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      }),
    ),
  );
  const towns = Array.from({ length: 200 }, () => point(place()));
  const options = checkOptions({ maxZoom: 10, ...given });
  const source = sourceOf({ islands, towns }, options);
  if (townZooms) source.featureZooms.set(townZooms, 2 * islands.length);
  return new Tiler(source, options);
}

function tilesOf(tiler, kept) {
  const paths = tiler.prepare(ZOOM, kept);
  return Array.from(tiler.runsIn(paths, ZOOM, [wholeWorld(paths)]), ({ bytes }) => Buffer.from(bytes).toString('hex'));
}

const keptAhead = ({ topology, settings }, zoom = ZOOM) => simplifyAhead(topology, settings, zoom);

test.for([
  {},
  { topology: 'off' },
  { topology: 'detours' },
  { method: 'douglas-peucker' },
  { method: 'sleeve-centred' },
  { maxTileBytes: 2000 },
])('tiles are the same if another thread simplifies them, with %o', (options) => {
  expect(tilesOf(tilerOf(options), keptAhead(tilerOf(options)))).toEqual(tilesOf(tilerOf(options)));
});

test('rounding goes on from what it is given', () => {
  expect(tilesOf(tilerOf(), keptAhead(tilerOf(), ZOOM + 2))).not.toEqual(tilesOf(tilerOf()));
});

test('a zoom that leaves a feature out is not simplified ahead', () => {
  const tiler = tilerOf({}, [ZOOM + 1, 10]);
  expect(keptAhead(tiler)).toBeUndefined();
  expect(keptAhead(tiler, ZOOM + 1)).toContain(1);
});

test('a draft is finished from where it was stopped', () => {
  const { topology, settings } = tilerOf();
  const [whole, stopped] = [Infinity, 5].map((arcs) => {
    const draft = blankDraft(topology.arcs, precisionAt(ZOOM, settings).tolerance);
    fillDraft(draft, topology.arcs, METHODS[settings.method], () => draft.nextArc[0] < arcs);
    return draft;
  });
  expect(stopped).not.toEqual(whole);
  findingsOf(topology.arcs).drafts.push(stopped);
  draftAhead(topology, settings, ZOOM);
  expect(stopped).toEqual(whole);
});
