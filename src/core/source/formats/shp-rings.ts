import type { Position } from 'geojson';
import { BoxIndex } from '../../base/box-index.ts';
import type { LongEdges } from '../../base/options.ts';
import { WORLD } from '../mercator.ts';
import { circlesPole, closeOverPole, meanY, unwrap } from '../unwrap.ts';
import { PlaneRing } from './plane-ring.ts';

/** A ring as it is written, and as it lies. The two differ where it passes the antimeridian or circles a pole. */
interface Ring {
  written: PlaneRing;
  laid: PlaneRing;
  /** The ring that it lies in, or is cut from. */
  parent?: Ring;
}

/**
 * Sorts the rings of a Shapefile polygon, which come in any order, into polygons. A ring that is wound against the
 * smallest one round it is a hole in that shell, or an island in that hole. An anticlockwise ring with none round it is a
 * hole in a shell whose edge it overlaps. Any other is a shell, so no ring is lost.
 */
export function groupRings(positions: Position[][], longEdges?: LongEdges): Position[][][] {
  if (positions.length < 2) return positions.map((ring) => [ring]);
  const wraps = passesAntimeridian(positions);
  const rings = positions.map((ring): Ring => {
    const written = new PlaneRing(ring);
    return { written, laid: wraps ? new PlaneRing(onMap(ring, longEdges)) : written };
  });
  findParents(rings, wraps ? [0, -WORLD, WORLD] : [0]);

  const shells = new Map<Ring, Ring>();
  const shellOf = (ring: Ring): Ring => {
    const { parent } = ring;
    if (!parent) return ring;
    const outer = shells.get(parent) ?? parent;
    // Writers wind rings by their longitudes as they stand, which tells nothing once one passes the antimeridian.
    const isOpposed = wraps || ring.written.isClockwise !== parent.written.isClockwise;
    return isOpposed === (outer === parent) ? outer : ring;
  };
  // Each after its parent, unless that has none of its own.
  for (const ring of rings.toSorted((a, b) => b.laid.area - a.laid.area)) shells.set(ring, shellOf(ring));

  const polygons = new Map<Ring | undefined, Position[][]>();
  for (const ring of rings) if (shells.get(ring) === ring) polygons.set(ring, [ring.written.positions]);
  for (const ring of rings) if (!polygons.has(ring)) polygons.get(shells.get(ring))?.push(ring.written.positions);
  return [...polygons.values()];
}

/** `shifts` are the distances east at which a ring has copies. */
function findParents(rings: Ring[], shifts: number[]): void {
  const index = new BoxIndex(Float64Array.from(rings.flatMap(({ laid }) => laid.box)));
  const smallestThat = (ring: Ring, box: number[], passes: (other: Ring, shift: number) => boolean) =>
    shifts
      .flatMap((shift) =>
        index.search(box[0] + shift, box[1], box[2] + shift, box[3]).map((n) => ({ other: rings[n], shift })),
      )
      .sort((a, b) => a.other.laid.area - b.other.laid.area)
      .find(({ other, shift }) => other !== ring && passes(other, shift))?.other;

  for (const ring of rings) {
    const [x, y] = ring.laid.positions[0];
    ring.parent = smallestThat(
      ring,
      [x, y, x, y],
      ({ laid }, shift) => laid.area > ring.laid.area && laid.surrounds(ring.laid, shift),
    );
  }
  const outermost = new Set(rings.filter(({ parent }) => !parent));
  const isShell = ({ written, laid }: Ring): boolean => written.isClockwise || laid.isClockwise;
  for (const ring of [...outermost].filter((one) => !isShell(one))) {
    ring.parent = smallestThat(
      ring,
      ring.laid.box,
      (other, shift) => outermost.has(other) && isShell(other) && other.laid.overlaps(ring.laid, shift),
    );
  }
}

/** No real place has metres that could be taken for such degrees. */
function passesAntimeridian(rings: Position[][]): boolean {
  const passes = ([x]: Position, i: number, ring: Position[]) =>
    Math.abs(x) > 180 || (i > 0 && Math.abs(x - ring[i - 1][0]) > 180);
  const mayBeDegrees = ([x, y]: Position) => Math.abs(x) <= 360 && Math.abs(y) <= 90.001;
  return rings.every((ring) => ring.every(mayBeDegrees)) && rings.some((ring) => ring.some(passes));
}

/** As the tiler will draw it, but with north up. */
function onMap(ring: Position[], longEdges: LongEdges | undefined): Position[] {
  const open = unwrap(ring, true, { longEdges });
  const path = circlesPole(open) ? closeOverPole(open, meanY(open) > WORLD / 2 ? 3 * WORLD : -2 * WORLD) : open;
  return Array.from({ length: path.length / 2 }, (_, i) => [path[2 * i], -path[2 * i + 1]]);
}
