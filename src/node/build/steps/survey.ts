import { hasPathsIn, surveyZoom } from '../../../core/tiler/stats/zoom-survey.ts';
import type { Job } from '../pieces/job.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import { Topologies } from './topologies.ts';

/** Sums up the properties that a piece shows at the last zoom of an attempt. */
export function survey(folder: WorkFolder, job: Job, add: AddRecord): void {
  const topologies = new Topologies(folder, job);
  const { attempt, scheme } = topologies;
  const { zooms, settings, isTrial } = attempt;
  if (isTrial) return;
  const isDrawn = hasPathsIn(topologies.featureStartOf(job.part));
  add('survey', surveyZoom(topologies.featuresOf(job.part), isDrawn, zooms[zooms.length - 1], { scheme, settings }));
}
