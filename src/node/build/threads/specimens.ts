import { BoxMask } from '../../../core/base/box-mask.ts';
import { checkOptions } from '../../../core/base/options.ts';
import { simplifyZoom } from '../../../core/simplify/simplify-zoom.ts';
import { SourceBuilder } from '../../../core/source/source-builder.ts';
import { TileDrawer } from '../../../core/tile/tile-drawer.ts';
import { createTiler } from '../../../core/tiler/tiler.ts';
import { LossFinder } from '../../../core/zoom/losses.ts';
import { roundZoom } from '../../../core/zoom/round-zoom.ts';
import { Routes } from '../../../core/zoom/routes/routes.ts';
import { SnapRounder } from '../../../core/zoom/snap-round.ts';
/**
 * The stages' objects for an empty map. V8 discards the code that it compiled for a class once it has collected all
 * instances, as it may between any two tasks. A thread that holds these compiles each stage once.
 */
export function specimensOfStages(): object[] {
  const options = checkOptions({ maxZoom: 0 });
  const { topology, settings } = createTiler(new SourceBuilder(options).finish(), options);
  const simplified = simplifyZoom(topology, 0, settings);
  const routes = new Routes(simplified.xy, 0, 1);
  return [
    simplified,
    new BoxMask(Float64Array.of(0, 0, 1, 1), 1, 1),
    new SnapRounder(simplified, routes, topology.index.shared, simplified.pointCells),
    new LossFinder(simplified, routes),
    new TileDrawer(roundZoom(simplified), false),
  ];
}
