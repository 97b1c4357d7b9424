import type { Census } from '../drawn/census.ts';
import type { DrawnZoom } from '../drawn/drawn-zoom.ts';
import type { Group } from '../figures/groups.ts';
import type { Squares } from '../figures/squares.ts';
import type { Outline } from '../source/outline.ts';
import type { Subjects } from '../source/subjects.ts';
import type { Findings } from './findings.ts';
import type { Scope } from './scope.ts';
import type { Tolerances } from './tolerances.ts';

/** What the checks of a tile work with. */
export interface Scene extends Tolerances {
  zoom: number;
  outline: Outline;
  subjects: Subjects;
  drawn: DrawnZoom;
  findings: Findings;
  squares?: Squares;
  /** Missing if all tiles are checked. */
  scope?: Scope;
  /** Whether the options let an edge of the outline go undrawn: that of a line that may be dropped, or of a merged face. */
  mayGo?(edge: number): boolean;
}

/** What the checks of a whole zoom work with. */
export interface ZoomScene extends Scene {
  squares: Squares;
  census: Census;
  /** By first member. */
  groups: Map<number, Group>;
  /** The names of the source's own properties. */
  plainKeys: string[];
}
