import type { CheckedOptions } from '../../src/core/base/options.ts';
import { ownSystemsAmong, withTJunctionsIn } from '../../src/core/input/crs/own-systems.ts';
import type { Crs } from '../../src/core/source/geojson/transform.ts';
import type { Shaper } from '../../src/core/source/shaper.ts';
import { settleIndependence } from '../../src/core/topology/independence.ts';
import { BROWSER } from './browser.ts';

/** Closes the T-junctions that reprojecting has opened, as a build does. An edit is in degrees, and is left as it is. */
export function keepingTJunctions(shaper: Shaper, systems: Crs[], settings: CheckedOptions): Shaper {
  const ownSystems = ownSystemsAmong(systems, settings, BROWSER.lookUpProjection);
  return {
    ...shaper,
    all(data) {
      const { source, ...rest } = shaper.all(data);
      const layers = settleIndependence(source.layers, () => [source], settings);
      return { ...rest, source: withTJunctionsIn(ownSystems, { ...source, layers }) };
    },
  };
}
