import { isUtf8 } from 'node:buffer';
import { DOMParser, type Document, type Element, ParseError } from '@xmldom/xmldom';
import type { InputFile } from '../../../core/input/files/input-file.ts';
import { notUtf8, utf8Chunks } from '../../../core/input/files/text.ts';
import { Refusal, TooLarge } from '../../../core/source/formats/raw-layer.ts';
import { MAX_XML_BYTES } from '../../../core/source/geojson/limits.ts';

/** Prefixes that files use without declaring them. */
const USUAL_NAMESPACES = {
  gx: 'http://www.google.com/kml/ext/2.2',
  atom: 'http://www.w3.org/2005/Atom',
  xsi: 'http://www.w3.org/2001/XMLSchema-instance',
};
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Parses a whole file. The parser expands no entities of the file's own, and fetches nothing. */
export async function readXml(file: InputFile, givenEncoding: string | undefined): Promise<Document> {
  const text = await textOf(file, givenEncoding ?? declaredEncoding(file));
  // What it can recover from, such as a bare ampersand, it keeps as text.
  const parser = new DOMParser({ xmlns: USUAL_NAMESPACES, onError: () => {} });
  try {
    return parser.parseFromString(text.replace(/(<\/?)(kml|gpx):/g, '$1'), 'text/xml');
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const cause = `this is not valid XML (${error.message.replace(/[\s\p{Cc}]+/gu, ' ').slice(0, 120)})`;
    throw new Refusal(`${cause}; mend it, or if the file is cut short, get it again`, error.locator?.lineNumber);
  }
}

export function elementsIn(parent: Document | Element, name: string): Element[] {
  return Array.from(parent.getElementsByTagName(name));
}

export function isNumber(text: string | null): boolean {
  return NUMBER.test(text?.trim() ?? '');
}

/** A declaration that can be read as ASCII is not in UTF-16, whatever it says. */
function declaredEncoding({ head, context }: InputFile): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([^"']+)/i.exec(
    Buffer.from(head).toString('latin1', 0, 200),
  )?.[1];
  return name && context.platform.codePages().has(name) ? name : undefined;
}

async function textOf(file: InputFile, encoding: string | undefined): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of utf8Chunks(file, encoding)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length <= MAX_XML_BYTES) continue;
    throw new TooLarge(`it is over ${MAX_XML_BYTES / 1e6} MB; split it, or convert it to GeoPackage with ogr2ogr`);
  }
  const bytes = Buffer.concat(chunks);
  const text = bytes.toString();
  if (!isUtf8(bytes)) throw notUtf8(text, text.slice(0, text.indexOf('\ufffd')).split('\n').length);
  return text.trimStart();
}
