import type { Geometry } from 'geojson';
import { Omissions } from '../../base/omissions.ts';
import { alongGreatCircles } from '../../source/formats/great-circles.ts';
import type { BadFeature, RawFeature, RawLayer } from '../../source/formats/raw-layer.ts';
import { TileValues } from '../../source/formats/tile-values.ts';
import { type CheckedFeature, checkFeature } from '../../source/geojson/check-feature.ts';
import { guarded, type PlaceOf, refuseDamaged } from './damage.ts';
import type { InputSink } from './input-sink.ts';
import { layerNameOf, type NamedFile } from './origin.ts';

const FEATURES_BETWEEN_PAUSES = 64;

/** Hands over a raw layer's features, checked and in degrees, and leaves out the bad ones. */
export async function readLayer(layer: RawLayer, file: NamedFile, sink: InputSink): Promise<void> {
  const { name, crs, count, isSpherical, features } = layer;
  if (name !== undefined && !sink.isWanted(name)) return;
  const layerName = name || layerNameOf(file.path);
  const onFeature = sink.openLayer(layerName);
  const layerPlace = name === undefined ? file.name : `${file.name}, layer "${name}"`;
  const omissions = new Omissions(layerPlace, { strict: sink.options.strict, warn: sink.onWarning });
  let n = 0;
  let ownLine: number | undefined;
  const spot = (line = ownLine): string => (line ? `line ${line}` : `feature ${n + 1}`);
  const place: PlaceOf = (line) => `${layerPlace}, ${spot(line)}`;
  const values = new TileValues({
    needs: (property) => sink.needs(layerName, property),
    onChange: (message) => sink.onWarning(`${place()}: ${message}`),
    onLoss: (property, cause) => omissions.leaveOutValue(property, cause, spot),
  });

  const check = (raw: RawFeature | BadFeature): CheckedFeature | undefined => {
    // A system that cannot be converted is not this feature's fault.
    const transform = 'fault' in raw ? undefined : sink.transformFor(raw.crs ?? crs, place);
    try {
      if ('fault' in raw) refuseDamaged(raw.fault, place, 'the feature is damaged');
      const feature = checkFeature(values.featureOf(raw), place, transform);
      return isSpherical && feature.geometry ? { ...feature, geometry: onSphere(feature.geometry, place) } : feature;
    } catch (error) {
      omissions.leaveOutFeature(error, spot());
      return undefined;
    }
  };
  for await (const raw of guarded(features, place)) {
    ownLine = raw.line;
    const feature = check(raw);
    if (feature) omissions.keepFeature();
    if (feature) onFeature(feature);
    ownLine = undefined;
    if (++n % FEATURES_BETWEEN_PAUSES > 0) continue;
    if (count) sink.onProgress(n / count);
    await sink.pause();
  }
  omissions.end();
}

function onSphere(geometry: Geometry, place: PlaceOf): Geometry {
  try {
    return alongGreatCircles(geometry);
  } catch (error) {
    return refuseDamaged(error, place);
  }
}
