import type { DrawnZoom } from '../drawn/drawn-zoom.ts';
import type { Outline } from '../source/outline.ts';
import type { Subjects } from '../source/subjects.ts';
import type { Findings } from './findings.ts';
import type { Tolerances } from './tolerances.ts';

/** What the checks of one zoom work with. */
export interface Scene extends Tolerances {
  zoom: number;
  outline: Outline;
  subjects: Subjects;
  drawn: DrawnZoom;
  findings: Findings;
}
