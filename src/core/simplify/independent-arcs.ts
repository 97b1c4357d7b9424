import { NO_CELLS } from '../base/hot-cells.ts';
import type { Settings, TopologyName } from '../base/options.ts';
import { arcsOnSheet, SHARED_SHEET } from '../topology/arcs/sheets.ts';
import type { Topology } from '../topology/topology.ts';
import { KeptVertices } from './guards/kept-vertices.ts';
import { STRATEGIES } from './guards/strategies.ts';
import type { Segment } from './guards/strategy.ts';
import { METHODS, wholeEdgesOf } from './methods/choices.ts';
import type { Precision } from './precision.ts';

/**
 * Simplifies the arcs of independent features. A polygon is guarded against itself alone, so that it stays valid, and a
 * line against nothing. No vertex is moved and no detour is taken: both need an index of segments for each sheet.
 */
export class IndependentArcs {
  private readonly topology: Topology;
  private readonly precision: Precision;
  private readonly settings: Settings;
  private readonly isKept: Uint8Array;

  constructor(topology: Topology, precision: Precision, settings: Settings, isKept: Uint8Array) {
    this.topology = topology;
    this.precision = precision;
    this.settings = settings;
    this.isKept = isKept;
  }

  simplifyAll(): void {
    const sheets = this.topology.arcs.sheetPolygon.length;
    for (let sheet = SHARED_SHEET + 1; sheet <= sheets; sheet++) this.keptOn(sheet).simplifyAll();
  }

  /** Brings these kept segments of one polygon nearer to their chains. */
  refine(sheet: number, coarse: Segment[]): void {
    const kept = this.keptOn(sheet);
    for (const segment of coarse) kept.split(segment);
  }

  private keptOn(sheet: number): KeptVertices {
    const { arcs, shapes, index } = this.topology;
    const { method, topology } = this.settings;
    const isOfLines = sheet === arcs.sheetPolygon.length;
    const strategy: TopologyName = isOfLines || topology === 'off' ? 'off' : 'consistent';
    const task = {
      arcs,
      // Where there is no guard, nothing asks it.
      index: isOfLines ? index.shared : index.ofSheet(sheet),
      drawnArcs: arcsOnSheet(arcs, sheet, shapes.drawnArcs),
      pointCells: NO_CELLS,
      stepsPerUnit: this.precision.stepsPerUnit,
      tolerance: this.precision.tolerance,
      foreignVertices: undefined,
      isKept: this.isKept,
    };
    return new KeptVertices(task, METHODS[method], STRATEGIES[strategy].guardOf(task), wholeEdgesOf(method));
  }
}
