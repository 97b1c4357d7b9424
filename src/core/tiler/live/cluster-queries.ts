import type { Feature, Point } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import { Chooser } from '../../generalise/choose/chooser.ts';
import { ZOOMS_IN_ID } from '../../generalise/choose/clusters.ts';
import { propertiesOf } from '../../source/attributes.ts';
import { xToLongitude, yToLatitude } from '../../source/mercator.ts';
import { NOBODY } from '../../topology/sides.ts';
import { shownAt } from '../prepare-zoom.ts';
import type { Makings } from '../tiling.ts';

/** The zoom at which a cluster falls apart, and its points by their numbers. Throws `BAD_OPTION` if there is none such. */
export function clusterWithId({ grounds, scheme }: Makings, id: number): { expansionZoom: number; members: number[] } {
  const expansionZoom = (id - scheme.firstClusterId) % ZOOMS_IN_ID;
  const choice = grounds && expansionZoom > 0 ? new Chooser(grounds, expansionZoom - 1).choice() : undefined;
  const cluster = choice?.clusters.find((other) => other.id === id);
  if (!choice || !cluster) {
    throw new DovetileError(
      'BAD_OPTION',
      `no cluster has the id ${id}; take its cluster_id from a tile of the data as it is now`,
    );
  }
  return {
    expansionZoom,
    members: [...choice.heirs.keys()].filter((feature) => choice.heirs[feature] === cluster.feature),
  };
}

/** What a cluster falls apart into: clusters as tiles have them, and the points that `original` gives. */
export function childrenOf(makings: Makings, id: number, original: (feature: number) => Feature): Feature[] {
  const { expansionZoom, members } = clusterWithId(makings, id);
  const choice = makings.grounds && new Chooser(makings.grounds, expansionZoom).choice();
  const { attributes } = shownAt(makings, expansionZoom);
  const isMember = new Set(members);
  const clusters = (choice?.clusters ?? []).filter(({ feature }) => isMember.has(feature));
  return [
    ...clusters.map(
      ({ feature, id, x, y }): Feature<Point> => ({
        type: 'Feature',
        id,
        properties: propertiesOf(attributes, feature),
        geometry: { type: 'Point', coordinates: [xToLongitude(x), yToLatitude(y)] },
      }),
    ),
    ...members.filter((feature) => (choice?.heirs[feature] ?? NOBODY) === NOBODY).map(original),
  ];
}
