// Brings each piece's features together, from the portions in which they were read.
import { FloatList } from '../../../core/base/lists.ts';
import { joinSources } from '../../../core/source/join-sources.ts';
import { selectFeatures } from '../../../core/source/select-features.ts';
import { POINT, type Source } from '../../../core/source/source.ts';
import { boxesOfPaths, coverOf } from '../../../core/tiler/pieces/cover.ts';
import { featuresByPiece } from '../../../core/tiler/pieces/partition.ts';
import type { PieceSource } from '../../../core/tiler/pieces/piece-topology.ts';
import { asShared } from '../../../core/topology/arcs/sheets.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan, jobOf } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';

/** Parts a group of portions by piece. Each piece then reads one record of each group, whatever the input's order. */
export function sort(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { group, cuts } = getPlan(folder, 'division', ({ groups, cuts }) => ({ group: groups[part], cuts }));
  const source = joinSources(group.portions.map((portion) => folder.get<Source>(portion)));
  for (const [piece, list] of featuresByPiece(source, group.firstNumber, cuts)) {
    const features = list.view();
    const numbers = new Float64Array(features).map((feature) => group.firstNumber + feature);
    add(`${piece}`, { ...selectFeatures(source, features), numbers } satisfies PieceSource);
  }
}

export function gather(folder: WorkFolder, { part }: Job, add: AddRecord): void {
  const { header, groups } = getPlan(folder, 'outset');
  const shares: PieceSource[] = [];
  for (let group = 0; group < groups; group++) {
    folder.open(jobOf('sort', group), (file) => file.has(`${part}`) && shares.push(file.get(`${part}`)));
  }
  // The header comes first, so that all pieces number the layers alike.
  const source = joinSources([header, ...shares]);
  const numbers = new FloatList(source.featureType.length);
  for (const share of shares) numbers.append(share.numbers);
  addSource(add, { ...source, numbers: numbers.view() });
}

export type StoredSource = PieceSource & { pathBoxes: Float64Array; sharedType: Int32Array };

export function addSource(add: AddRecord, source: PieceSource): void {
  const pathBoxes = boxesOfPaths(source);
  add('source', { ...source, pathBoxes, sharedType: asShared(source).featureType } satisfies StoredSource);
  add('cover', coverOf(pathBoxes));
  add('points', pointsOfSource(source));
}

function pointsOfSource({ featureType, featureStart, pathStart, xy }: Source): Float64Array {
  const points = new FloatList();
  featureType.forEach((type, f) => {
    if (type !== POINT) return;
    for (let v = pathStart[featureStart[f]]; v < pathStart[featureStart[f + 1]]; v++)
      points.pushPair(xy[2 * v], xy[2 * v + 1]);
  });
  return points.view();
}
