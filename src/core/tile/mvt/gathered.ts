import { FloatList, IntList } from '../../base/lists.ts';
import type { Topology } from '../../topology/topology.ts';

/**
 * What a layer of a tile needs to know of its features, side by side. In the topology they may be far apart, and loops
 * that do nothing but fetch let the processor wait for many at once.
 */
export class Gathered {
  readonly types = new IntList();
  readonly ids = new FloatList();
  /** Member n has the (key, value) pairs from `tags[tagStart[n]]` up to `tags[tagStart[n + 1]]`. */
  readonly tagStart = new IntList();
  readonly tags = new IntList();
  private readonly sourceStart = new IntList();

  gather(
    { featureType, attributes }: Pick<Topology, 'featureType' | 'attributes'>,
    features: IntList,
    members: IntList,
  ): void {
    const { types, ids, tagStart, sourceStart } = this;
    types.length = ids.length = tagStart.length = sourceStart.length = 0;
    tagStart.push(0);
    for (let n = 0; n < members.length; n++) {
      const feature = features.data[members.data[n]];
      types.push(featureType[feature]);
      ids.push(attributes.ids[feature]);
      sourceStart.push(attributes.tagStart[feature]);
      tagStart.push(tagStart.data[n] + attributes.tagStart[feature + 1] - attributes.tagStart[feature]);
    }
    this.gatherTags(attributes.tags);
  }

  private gatherTags(source: Int32Array): void {
    const { tags, tagStart, sourceStart } = this;
    tags.length = 0;
    tags.reserve(tagStart.data[sourceStart.length]);
    tags.length = tagStart.data[sourceStart.length];
    for (let n = 0; n < sourceStart.length; n++) {
      const shift = sourceStart.data[n] - tagStart.data[n];
      for (let t = tagStart.data[n]; t < tagStart.data[n + 1]; t++) tags.data[t] = source[t + shift];
    }
  }
}
