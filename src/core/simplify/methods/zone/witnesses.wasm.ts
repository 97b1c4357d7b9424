// What witnesses.ts is in WebAssembly. Each of the four lanes of a vector, and each bit of a mask, is one target.
import { tolerance } from './criterion.ts';
import { lesser } from './whole.ts';
import { NEAR_TOLERANCES, ROUNDING_SHARE } from './witness-limits.ts';

export let bentTarget: i32 = -1;

export function lastPassing(start: i32, first: i32, last: i32, newer: i32, older: i32): i32 {
  const origin = v128.load(start << 4);
  const newerOffset = offsetOf(origin, newer);
  const olderOffset = offsetOf(origin, older);
  const room = everyLane(tolerance);
  const near = everyLane(NEAR_TOLERANCES * tolerance);
  let found = -1;
  bentTarget = -1;
  // Starting an even number of edges from the start, each two targets share a middle vertex.
  const early = (first - start) & 1;
  for (let target = first - early, wanted = ~early; target <= last; target += 4, wanted = ~0) {
    const firstTwo = offsetsOfTwo(origin, target);
    const lastTwo = offsetsOfTwo(origin, target + 2);
    const dx = v128.shuffle<f32>(firstTwo, lastTwo, 0, 2, 4, 6);
    const dy = v128.shuffle<f32>(firstTwo, lastTwo, 1, 3, 5, 7);
    let worst = across(dx, dy, offsetsOfTwo(origin, (start + target) >> 1));
    worst = f32x4.pmax(worst, v128.and(across(dx, dy, newerOffset), isPast(target, newer)));
    worst = f32x4.pmax(worst, v128.and(across(dx, dy, olderOffset), isPast(target, older)));
    const length = f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)));
    const limit = f32x4.mul(length, f32x4.add(room, f32x4.mul(length, everyLane(ROUNDING_SHARE))));

    wanted &= (2 << lesser(3, last - target)) - 1;
    const bent = wanted & i32x4.bitmask(v128.and(f32x4.gt(worst, f32x4.add(limit, limit)), f32x4.gt(length, near)));
    const beforeBent = (bent - 1) & ~bent;
    const passing = wanted & beforeBent & ~i32x4.bitmask(f32x4.gt(worst, limit));
    found = select(target + 31 - clz(passing), found, passing);
    if (bent === 0) continue;
    bentTarget = target + ctz(bent);
    break;
  }
  return found;
}

function everyLane(value: f64): v128 {
  return f32x4.splat(value as f32);
}

/** As x, y, x, y. */
function offsetOf(origin: v128, vertex: i32): v128 {
  const offset = singles(origin, vertex);
  return v128.shuffle<f64>(offset, offset, 0, 0);
}

/** Of a vertex and the next. */
function offsetsOfTwo(origin: v128, vertex: i32): v128 {
  return v128.shuffle<f64>(singles(origin, vertex), singles(origin, vertex + 1), 0, 2);
}

function singles(origin: v128, vertex: i32): v128 {
  return f32x4.demote_f64x2_zero(f64x2.sub(v128.load(vertex << 4), origin));
}

/** The first of the two offsets is measured from the first two shortcuts, and the second from the others. */
function across(dx: v128, dy: v128, offsets: v128): v128 {
  const x = v128.shuffle<f32>(offsets, offsets, 0, 0, 2, 2);
  const y = v128.shuffle<f32>(offsets, offsets, 1, 1, 3, 3);
  return f32x4.abs(f32x4.sub(f32x4.mul(dx, y), f32x4.mul(dy, x)));
}

function isPast(firstTarget: i32, witness: i32): v128 {
  return i32x4.gt_s(i32x4.add(i32x4.splat(firstTarget), i32x4(0, 1, 2, 3)), i32x4.splat(witness));
}
