// The first steps of preparing a zoom, which another thread can do before the one that rounds it. No tile depends on that.

import type { Settings } from '../base/options.ts';
import { draftAt, fillDraft } from '../simplify/guards/draft.ts';
import { indexesSegments, METHODS } from '../simplify/methods/choices.ts';
import { precisionAt } from '../simplify/precision.ts';
import { simplifyZoom } from '../simplify/simplify-zoom.ts';
import { findingsOf } from '../topology/arcs/findings.ts';
import { showsAll } from '../topology/reshape.ts';
import type { Topology } from '../topology/topology.ts';
import { pointCellsOf } from '../zoom/point-cells.ts';

/** Finishes the zoom's draft, if it has one that it will read. */
export function draftAhead(topology: Topology, settings: Settings, zoom: number): void {
  const draft = draftAt(precisionAt(zoom, settings).tolerance, findingsOf(topology.arcs).drafts);
  if (draft && showsAll(zoom, topology)) fillDraft(draft, topology.arcs, METHODS[settings.method], () => true);
}

/** By vertex: 1 if it is kept. Nothing where the zoom has arcs of its own, or rounding needs to know more than that. */
export function simplifyAhead(topology: Topology, settings: Settings, zoom: number): Uint8Array | undefined {
  const { drawnArcs } = topology.shapes;
  if (drawnArcs.length === 0 || indexesSegments(settings) || !showsAll(zoom, topology)) return undefined;
  const precision = precisionAt(zoom, settings);
  return simplifyZoom(topology, drawnArcs, pointCellsOf(topology, precision.stepsPerUnit), precision, settings).isKept;
}
