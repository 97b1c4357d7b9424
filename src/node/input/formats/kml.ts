import { kmlGen } from '@tmcw/togeojson';
import type { Element, Node } from '@xmldom/xmldom';
import type { InputFile } from '../../../core/input/files/input-file.ts';
import type { ReaderContext } from '../../../core/input/files/readers.ts';
import { type BadFeature, type RawFeature, type RawLayer, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { isLongInteger } from '../../../core/source/geojson/odd-numbers.ts';
import { elementsIn, isNumber, readXml } from './xml.ts';

/** By tag: what is not read, and what to do about it. */
const UNREAD = {
  NetworkLink: 'links are not followed, so give the files that they name as inputs',
  GroundOverlay: 'vector tiles hold no images',
};

export async function readKml(file: InputFile, { options, leaveOut }: ReaderContext): Promise<RawLayer> {
  const document = await readXml(file, options.encoding);
  for (const [tag, remedy] of Object.entries(UNREAD)) {
    const { 0: first, length } = elementsIn(document, tag);
    if (!first) continue;
    leaveOut(
      `the ${tag} at line ${first.lineNumber} is left out${length > 1 ? `, with ${length - 1} more` : ''}; ${remedy}`,
    );
  }

  const placemarks = elementsIn(document, 'Placemark');
  function* features(): Generator<RawFeature | BadFeature> {
    // It converts one placemark at each step, in the same order.
    const converted = kmlGen(document);
    for (const placemark of placemarks) {
      const line = placemark.lineNumber;
      const fault = tidyCoordinates(placemark);
      const { id, geometry, properties } = converted.next().value;
      yield fault ? { fault, line } : { id, geometry, properties: propertiesOf(placemark, properties), line };
    }
  }
  return { count: placemarks.length, features: features() };
}

/** The library would pass over a position that it cannot read, such as one with a space after its comma. */
function tidyCoordinates(placemark: Element): Refusal | undefined {
  for (const element of elementsIn(placemark, 'gx:coord')) {
    element.textContent = element.textContent?.trim().replace(/\s+/g, ' ') ?? '';
  }
  for (const element of elementsIn(placemark, 'coordinates')) {
    const positions = (element.textContent ?? '').split(/\s+/).join(' ').replace(/ ?, ?/g, ',').trim();
    element.textContent = positions;
    const bad = positions.split(' ').find((position) => !isPosition(position.split(',')));
    if (bad) return new Refusal(`${JSON.stringify(bad.slice(0, 40))} is no position; write it as longitude,latitude`);
  }
  return undefined;
}

function isPosition(numbers: string[]): boolean {
  return numbers.length >= 2 && numbers.length <= 3 && isNumber(numbers[0]) && isNumber(numbers[1]);
}

/** Flat and exact, and without the time of each vertex. */
function propertiesOf(placemark: Element, converted: Record<string, unknown>): Record<string, unknown> {
  const { coordinateProperties, styleUrl, timespan, ...others } = converted;
  const properties: Record<string, unknown> = { folder: folderOf(placemark), ...(timespan as object), ...others };
  properties.description = (others.description as { value?: string })?.value ?? others.description;
  for (const field of elementsIn(placemark, 'SimpleData')) {
    const [name, text] = [field.getAttribute('name') ?? '', field.textContent?.trim() ?? ''];
    if (text === '') properties[name] = null;
    else if (typeof properties[name] === 'number' && isLongInteger(text)) properties[name] = BigInt(text.split('.')[0]);
  }
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined && value !== ''));
}

/** The names of the folders round a placemark, as in "Europe/France". */
function folderOf(placemark: Element): string {
  const names: string[] = [];
  for (let node: Node | null = placemark; node; node = node.parentNode) {
    if (node.nodeName === 'Folder') names.unshift(nameOf(node));
  }
  return names.filter(Boolean).join('/');
}

/** A name comes before the contents, of which there may be very many. */
function nameOf(folder: Node): string {
  for (
    let child = folder.firstChild;
    child && !/^(Placemark|Folder)$/.test(child.nodeName);
    child = child.nextSibling
  ) {
    if (child.nodeName === 'name') return child.textContent?.trim() ?? '';
  }
  return '';
}
