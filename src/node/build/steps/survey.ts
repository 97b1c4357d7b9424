// What the pieces tell of their features, for the metadata and the warnings.

import { hasPathsIn, surveyZoom } from '../../../core/tiler/stats/zoom-survey.ts';
import type { DrawnZooms } from '../../../core/tiler/undrawn.ts';
import type { Job } from '../pieces/job.ts';
import { getPlan } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { findUndrawnIn, surveyInBox } from '../region/described.ts';
import { type RoundReport, round } from './round.ts';
import { Topologies } from './topologies.ts';

/** Sums up the properties that a piece shows at the last zoom of an attempt. */
export function survey(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job);
  const { zooms, settings, isTrial } = topologies.attempt;
  if (isTrial) return;
  const [zoom, rules] = [zooms[zooms.length - 1], { scheme: topologies.scheme, settings }];
  const bbox = getPlan(folder, 'outset', (outset) => outset.bbox);
  add(
    'survey',
    bbox
      ? surveyInBox(topologies.get(job.part), zoom, rules, bbox)
      : surveyZoom(topologies.featuresOf(job.part), hasPathsIn(topologies.featureStartOf(job.part)), zoom, rules),
  );
}

/** As `round`, but of the features that are in no tile it reports only those in the build's box. */
export function roundInBox(folder: WorkFolder, job: Job, add: AddRecord): void {
  const bbox = getPlan(folder, 'outset', (outset) => outset.bbox);
  const held: { report?: RoundReport; drawnZooms?: DrawnZooms } = {};
  round(folder, job, (name, value) =>
    name === 'report' || name === 'drawnZooms' ? Object.assign(held, { [name]: value }) : add(name, value),
  );
  const { report, drawnZooms } = held as Required<typeof held>;
  if (bbox && report.undrawn.length > 0) {
    const topologies = new Topologies(folder, job, 'join');
    const { scheme, attempt } = topologies;
    const makings = { topology: topologies.get(job.part), settings: attempt.settings, scheme };
    report.undrawn = findUndrawnIn(makings, drawnZooms, bbox);
  }
  add('report', report);
  add('drawnZooms', drawnZooms);
}
