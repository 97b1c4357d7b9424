import { Frame } from '../../tile/frame.ts';
import { FrameJoiner } from '../../tile/join-at-frame.ts';
import { nestRings } from '../../tile/nest-rings.ts';
import { Outline } from '../../tile/outline.ts';
import { TilePaths } from '../../tile/tile-paths.ts';
import { RingTracer } from '../../tile/trace-rings.ts';
import type { Path } from '../layers/paths.ts';

/** Turns rings that were clipped to a tile's frame, and may run to and fro along it, into valid ones, as a build does. */
export class RingCloser {
  private readonly outline: Outline;
  private readonly joiner: FrameJoiner;
  private readonly tracer = new RingTracer();
  private readonly stages = [new TilePaths(), new TilePaths(), new TilePaths()];

  constructor(low: number, high: number) {
    const frame = new Frame(low, high);
    this.outline = new Outline(frame);
    this.joiner = new FrameJoiner(frame);
  }

  /** Takes whole coordinates. */
  close(rings: Path[]): Path[] {
    const { outline, joiner, tracer } = this;
    const [clipped, traced, nested] = this.stages;
    for (const stage of this.stages) stage.clear();
    for (const ring of rings) {
      for (let i = 0; i < ring.length; i += 2) clipped.lineTo(ring[i], ring[i + 1]);
      clipped.endRing();
    }
    if (!(outline.isPlain(clipped) && joiner.join(clipped, 0, traced))) {
      outline.sum(clipped, 0);
      tracer.trace(outline, traced);
    }
    nestRings(traced, nested);
    const { xy, starts } = nested;
    const closed: Path[] = [];
    for (let ring = 0; ring < nested.count; ring++) {
      const path: Path = [];
      for (let i = starts.data[ring]; i < starts.data[ring + 1]; i++) path.push(xy.data[i]);
      closed.push(path);
    }
    return closed;
  }
}
