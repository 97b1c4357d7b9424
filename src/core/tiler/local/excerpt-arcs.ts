import { FloatList, IntList } from '../../base/lists.ts';
import { arcAt } from '../../topology/arcs/arcs.ts';
import type { SheetArcs } from '../../topology/arcs/sheets.ts';
import type { Topology } from '../../topology/topology.ts';

/** The chosen arcs, sheet by sheet, and after them the edges of the bypasses. */
export class ExcerptArcs {
  readonly numbers = new Map<number, number>();
  private readonly xy = new FloatList();
  private readonly arcStart = new IntList();
  private readonly sheetStart = [0];
  private readonly sheetPolygon = [-1];

  constructor({ arcs }: Topology, near: Set<number>) {
    const { xy, arcStart, sheetStart, sheetPolygon } = arcs;
    const add = (arc: number): void => {
      this.numbers.set(arc, this.addArc(xy.subarray(2 * arcStart[arc], 2 * arcStart[arc + 1])));
    };
    const inOrder = Int32Array.from(near).sort();
    inOrder.filter((arc) => arc < sheetStart[1]).forEach(add);
    this.sheetStart.push(this.arcStart.length);
    for (const arc of inOrder) {
      if (this.numbers.has(arc)) continue;
      if (arc >= sheetStart[sheetPolygon.length]) add(arc);
      else {
        // An independent polygon is guarded against all of itself.
        const sheet = arcAt(sheetStart, arc);
        for (let own = sheetStart[sheet]; own < sheetStart[sheet + 1]; own++) add(own);
        this.sheetStart.push(this.arcStart.length);
        this.sheetPolygon.push(sheetPolygon[sheet]);
      }
    }
  }

  get count(): number {
    return this.arcStart.length;
  }

  /** Returns its number. */
  addArc(xy: Float64Array): number {
    this.arcStart.push(this.xy.length / 2);
    this.xy.append(xy);
    return this.arcStart.length - 1;
  }

  finish(): SheetArcs {
    this.arcStart.push(this.xy.length / 2);
    return {
      xy: this.xy.view(),
      arcStart: this.arcStart.view(),
      sheetStart: Int32Array.from(this.sheetStart),
      sheetPolygon: Int32Array.from(this.sheetPolygon),
      // No stage of a zoom reads the source's paths.
      pathStart: new Int32Array(1),
      references: new Int32Array(0),
    };
  }
}
