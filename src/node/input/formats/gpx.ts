import { gpxGen } from '@tmcw/togeojson';
import type { Document, Element } from '@xmldom/xmldom';
import type { InputFile } from '../../../core/input/files/input-file.ts';
import type { ReaderContext } from '../../../core/input/files/readers.ts';
import type { RawFeature, RawLayer } from '../../../core/source/formats/raw-layer.ts';
import { elementsIn, isNumber, readXml } from './xml.ts';

const KINDS_BY_TAG: Record<string, string> = { trk: 'track', rte: 'route', wpt: 'waypoint' };
const POINT_TAGS = ['trkpt', 'rtept', 'wpt'];

export async function readGpx(file: InputFile, { options, leaveOut }: ReaderContext): Promise<RawLayer> {
  const document = await readXml(file, options.encoding);
  // The library would pass over some of these, and read "48,5" as 48.
  const unplaced = POINT_TAGS.flatMap((tag) => elementsIn(document, tag)).filter(
    (point) => !isNumber(point.getAttribute('lon')) || !isNumber(point.getAttribute('lat')),
  );
  for (const point of unplaced) point.parentNode?.removeChild(point);
  if (unplaced.length > 0) {
    const others = unplaced.length > 1 ? `, with ${unplaced.length - 1} more` : '';
    leaveOut(
      `the point at line ${unplaced[0].lineNumber} is left out${others}; give "lat" and "lon" as decimal numbers`,
    );
  }

  const elements = Object.keys(KINDS_BY_TAG).flatMap((tag) => elementsIn(document, tag));
  function* features(): Generator<RawFeature> {
    for (const element of elements) yield featureOf(element, document);
  }
  return { count: elements.length, features: features() };
}

/** The library is shown one element at a time, since it gives nothing for a track that has no line. */
function featureOf(element: Element, { documentElement: root }: Document): RawFeature {
  const alone = { getElementsByTagName: (tag: string) => [element, root].filter((one) => one?.tagName === tag) };
  const [feature] = gpxGen(alone as unknown as Document);
  const { _gpxType, coordinateProperties, ...others } = feature?.properties ?? {};
  const geometry = feature?.geometry ?? null;
  const time = [coordinateProperties?.times].flat(2).find(Boolean);
  const ele = geometry?.type === 'Point' ? geometry.coordinates[2] : undefined;
  const properties = {
    kind: KINDS_BY_TAG[element.tagName],
    ...(time && { time }),
    ...(ele !== undefined && { ele }),
    ...others,
  };
  return { geometry, properties, line: element.lineNumber };
}
