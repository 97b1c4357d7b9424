// The steps that give a piece the topology of an attempt, where that is not the one that it was joined with.

import type { Choice } from '../../../core/generalise/choose/choice.ts';
import { derivedAt } from '../../../core/generalise/scheme.ts';
import { type Contribution, contributionOf } from '../../../core/generalise/show/contribution.ts';
import { type ShownSource, shownSourceOf } from '../../../core/generalise/show/shown-source.ts';
import { boxesOfPaths, coverOf } from '../../../core/tiler/pieces/cover.ts';
import { bordersAmong } from '../../../core/tiler/pieces/piece-borders.ts';
import { recutPiece } from '../../../core/tiler/pieces/piece-topology.ts';
import { type BoxedGeometry, boxedGeometryOf, TOUCHING } from '../../../core/tiler/pieces/touching.ts';
import { asShared } from '../../../core/topology/arcs/sheets.ts';
import { withDerivedFeatures } from '../../../core/topology/derived/derived-layers.ts';
import { inAttempt, type Job } from '../pieces/job.ts';
import { getPlan, lazily, piecesNear } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { addTopology, Topologies } from './topologies.ts';

/** Lays out what a piece gives to unions and heirs. */
export function contribute(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job, 'join');
  add('contribution', contributionOf(topologies.get(job.part), choiceOf(folder, job), topologies.scheme.rules));
}

/** Makes the features that a piece shows, from its own and from what others give to them. */
export function show(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job, 'join');
  const { zooms, settings, donors } = topologies.attempt;
  const piece = topologies.get(job.part);
  const regrouping = donors && {
    choice: choiceOf(folder, job),
    rules: topologies.scheme.rules,
    contributions: donors[job.part].map((part) =>
      folder.get<Contribution>({ ...job, step: 'contribute', part }, 'contribution'),
    ),
  };
  const shown = shownSourceOf(piece, zooms[0], settings, regrouping);
  const pathBoxes = boxesOfPaths(shown);
  add('source', { ...shown, numbers: piece.numbers, pathBoxes, sharedType: asShared(shown).featureType });
  add('cover', coverOf(pathBoxes));
}

export function recut(folder: WorkFolder, job: Job, add: AddRecord): void {
  type Stored = ShownSource & { numbers: Float64Array; pathBoxes: Float64Array; sharedType: Int32Array };
  const covers = getPlan(folder, ['shownCovers', job.attempt]);
  const shown = folder.get({ ...job, step: 'show' }, 'source', ({ pathBoxes, sharedType, ...own }: Stored) => own);
  const geometryOf = (part: number): BoxedGeometry =>
    folder.get({ ...job, step: 'show', part }, 'source', boxedGeometryOf);
  addTopology(
    add,
    recutPiece(shown, (footprint) => lazily(piecesNear(covers, job.part, footprint, TOUCHING), geometryOf)),
  );
}

/** Adds borders and labels. */
export function overlay(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job, 'recut');
  const { attempt, scheme } = topologies;
  const derived = derivedAt(scheme, attempt.zooms[0]);
  const piece = topologies.get(job.part);
  const hasBorders = derived.some(({ kind }) => kind === 'borders');
  const others = hasBorders ? topologies.near(job.part, topologies.footprintOf(job.part), TOUCHING) : [];
  const findBorders = bordersAmong(
    piece,
    lazily(others, (other) => topologies.get(other)),
  );
  const topology = withDerivedFeatures(piece, derived, attempt.settings, findBorders);
  const numbers = Float64Array.from([
    ...piece.numbers,
    ...Array.from(topology.origins, (origin) => piece.numbers[origin]),
  ]);
  addTopology(add, { ...topology, numbers });
}

function choiceOf(folder: WorkFolder, { part, attempt }: Job): Choice {
  return folder.get(inAttempt('choices', attempt), `${part}`);
}
