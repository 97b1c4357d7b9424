import { DovetileError } from '../../base/errors.ts';
import { Omissions } from '../../base/omissions.ts';
import { type CheckedFeature, checkFeature } from './check-feature.ts';
import { featuresOf, ownCrsOf } from './features-of.ts';
import { FlatFeatureParser } from './flat-feature.ts';
import { type FrameKind, Framer } from './framer.ts';
import { type CollectionParser, LateCrs } from './late-crs.ts';
import {
  asStrictJson,
  dropNonNumbers,
  hasOddNumbers,
  keepLongIntegers,
  LONG_INTEGERS_WARNING,
  NO_NUMBER,
} from './odd-numbers.ts';
import { type Crs, crsMemberOf, type TransformFor } from './transform.ts';

/** Where the reader sends what it reads. */
export interface FeatureSink {
  onFeature(feature: CheckedFeature): void;
  /** Without it, or with `strict`, a bad feature or value is refused and not left out. */
  onWarning?(message: string): void;
  strict?: boolean;
  /** Whether the loss of a property's value matters. By default it does. */
  needs?(property: string): boolean;
  /** Takes a TopoJSON topology, unchecked. Without it, a topology is refused. */
  onTopology?(topology: Record<string, unknown>): void;
  /** Without it, `crs` members are ignored and positions must be degrees. */
  transformFor?: TransformFor;
  /**
   * For readers that share one input: asked before each feature is parsed, with its size, and on false it is only
   * counted. Features cannot wait for a late `crs` then, so one that would move them is refused. So is a bad feature or value, as
   * only a lone reader can count those.
   */
  takesTurn?(bytes: number): boolean;
  /** Whether `onFeature` is done with a geometry when it returns. It may then be given a FlatGeometry. */
  borrowsGeometry?: boolean;
  /** Whether only properties are wanted. Geometry is then passed over, and an object that is no feature is a row. */
  isTable?: boolean;
}

/**
 * Reads GeoJSON in UTF-8 and hands over each feature, checked, as soon as it is whole. The input is any sequence of
 * collections, features, bare geometries and arrays of features, laid out in any way. Messages call it `name`.
 */
export async function readGeoJson(chunks: AsyncIterable<Uint8Array>, name: string, sink: FeatureSink): Promise<void> {
  const strict = sink.strict || !sink.onWarning || sink.takesTurn !== undefined;
  const omissions = new Omissions(name, { strict, warn: (message) => sink.onWarning?.(message) });
  const framer = new Framer(new LateCrs(new FrameParser(name, sink, omissions)));
  for await (const chunk of chunks) framer.push(chunk);
  framer.end();
  omissions.end();
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
const lenientUtf8 = new TextDecoder();

class FrameParser implements CollectionParser {
  private readonly name: string;
  private readonly sink: FeatureSink;
  private readonly omissions: Omissions;
  private readonly flatParser: FlatFeatureParser | undefined;
  private featuresRead = 0;
  private hasWarned = false;
  /** The members of the open collection that come before its features. */
  private head = '';
  private crs: Crs | undefined;
  private featuresBeforeHead = 0;

  constructor(name: string, sink: FeatureSink, omissions: Omissions) {
    this.omissions = omissions;
    this.name = name;
    this.sink = sink;
    this.flatParser = sink.borrowsGeometry ? new FlatFeatureParser() : undefined;
  }

  get awaitsCrs(): boolean {
    return this.crs === undefined && this.sink.transformFor !== undefined && !this.sink.takesTurn;
  }

  endCollection(): void {
    this.crs = undefined;
  }

  frame(kind: FrameKind, bytes: Uint8Array, line: number): void {
    if (kind === 'unfinished') this.refuseUnfinished(lenientUtf8.decode(bytes), line);
    if (kind === 'head') this.readHead(this.decode(bytes, line), line);
    else if (kind === 'tail') this.readTail(this.decode(bytes, line), line);
    else if (this.sink.takesTurn?.(bytes.length) === false) this.featuresRead++;
    else this.readFeature(bytes, line, false);
  }

  takeAsDegrees(bytes: Uint8Array, line: number): boolean {
    return this.readFeature(bytes, line, true);
  }

  fault(cause: string, line: number): never {
    const after = this.featuresRead > 0 ? `, after feature ${this.featuresRead}` : '';
    throw malformed(`${this.name}, line ${line}${after}`, cause);
  }

  /** Returns false, having done nothing, if the feature `mayWait` for a `crs` and is not in degrees. */
  private readFeature(bytes: Uint8Array, line: number, mayWait: boolean): boolean {
    const { flatParser, omissions } = this;
    const flat = flatParser?.parse(bytes);
    const text = flatParser && flat ? flatParser.text : this.decode(bytes, line);
    const place = () => this.placeOfFeature(line);
    const orLeaveOut = <T>(work: () => T): T | undefined | false => {
      try {
        return work();
      } catch (error) {
        if (mayWait && (error as DovetileError).code === 'BAD_COORDINATES') return false;
        omissions.leaveOutFeature(error, this.spotOfFeature(line));
        this.featuresRead++;
        return undefined;
      }
    };
    const value = flat ?? orLeaveOut(() => this.parse(text, line, true));
    if (!value || this.takeIfMany(value, line)) return true;
    const transform = this.sink.transformFor?.(ownCrsOf(value) ?? this.crs, place);
    const feature = orLeaveOut(() => checkFeature(this.sink.isTable ? asRow(value) : value, place, transform));
    if (!feature) return feature !== false;
    if (hasOddNumbers(feature))
      this.mendNumbers(feature, this.sink.isTable && !isFeature(value) ? `{"properties":${text}}` : text, line);
    this.emit(feature);
    return true;
  }

  /** Returns whether the value was a topology or a collection. */
  private takeIfMany(value: Record<string, unknown>, line: number): boolean {
    const { onTopology, transformFor } = this.sink;
    if (value.type === 'Topology' && onTopology) onTopology(value);
    // The framer saw no array of features: there is none, or its key is written with escapes.
    else if (value.type === 'FeatureCollection') {
      for (const feature of featuresOf(value, `${this.name}, line ${line}`, transformFor)) this.emit(feature);
    } else return false;
    return true;
  }

  private mendNumbers(feature: CheckedFeature, json: string, line: number): void {
    if (keepLongIntegers(feature, asStrictJson(json)) && !this.hasWarned) {
      this.hasWarned = true;
      this.sink.onWarning?.(`${this.placeOfFeature(line)}: ${LONG_INTEGERS_WARNING}`);
    }
    dropNonNumbers(feature, (property) => {
      if (this.sink.needs?.(property) === false) return;
      this.omissions.leaveOutValue(property, NO_NUMBER, () => this.spotOfFeature(line));
    });
  }

  private emit(feature: CheckedFeature): void {
    this.sink.onFeature(feature);
    this.omissions.keepFeature();
    this.featuresRead++;
  }

  private readHead(text: string, line: number): void {
    const collection = this.parse(`${text}]}`, line, false);
    this.checkCollection(collection, line);
    this.head = text;
    this.crs = crsMemberOf(collection);
    this.featuresBeforeHead = this.featuresRead;
  }

  private readTail(text: string, line: number): void {
    const collection = this.parse(this.head + text, line - countNewlines(this.head), false);
    this.checkCollection(collection, line);
    const crs = crsMemberOf(collection);
    const transformFor = (system?: Crs) => this.sink.transformFor?.(system, () => `${this.name}, line ${line}`);
    if (this.featuresRead > this.featuresBeforeHead && transformFor(crs) !== transformFor(this.crs)) {
      this.fault(`"crs" comes after features that were taken for WGS 84; add --crs ${crs}`, line);
    }
    this.crs = crs;
  }

  private checkCollection({ type = 'FeatureCollection' }: Record<string, unknown>, line: number): void {
    if (type !== 'FeatureCollection')
      this.fault('an object with "features" must have the type "FeatureCollection"; mend it', line);
  }

  private decode(bytes: Uint8Array, line: number): string {
    try {
      return strictUtf8.decode(bytes);
    } catch {
      const text = lenientUtf8.decode(bytes);
      const at = text.indexOf('\ufffd');
      const near = text.slice(Math.max(0, at - 20), at + 20).replace(/\s+/g, ' ');
      const remedy = 'name its code page with --encoding, as in --encoding windows-1252';
      const place = this.placeOfFeature(line + countNewlines(text.slice(0, at)));
      throw malformed(place, `the text near ${near} is not UTF-8; ${remedy}`);
    }
  }

  private parse(text: string, firstLine: number, isOfFeature: boolean): Record<string, unknown> {
    try {
      return parseLeniently(text);
    } catch (error) {
      const { cause, position = 0 } = describeSyntaxError(error as Error);
      const line = firstLine + countNewlines(text.slice(0, position));
      const message = `this is not valid JSON (${cause}); mend it, or export the file again`;
      throw isOfFeature ? malformed(this.placeOfFeature(line), message) : this.fault(message, line);
    }
  }

  private refuseUnfinished(text: string, line: number): never {
    const cause =
      countNewlines(text.trimEnd()) > 0
        ? 'the object that starts here never ends; add its missing "}", or if the file is cut short, get it again'
        : 'the file ends in the middle of a feature; it may be cut short, so export or download it again';
    throw malformed(this.placeOfFeature(line), cause);
  }

  private placeOfFeature(line: number): string {
    return `${this.name}, ${this.spotOfFeature(line)}`;
  }

  private spotOfFeature(line: number): string {
    return `line ${line}, feature ${this.featuresRead + 1}`;
  }
}

function isFeature(value: Record<string, unknown>): boolean {
  return value.type === 'Feature' || ('geometry' in value && 'properties' in value);
}

function asRow(value: Record<string, unknown>): Record<string, unknown> {
  return { ...(isFeature(value) ? value : { properties: value }), type: 'Feature', geometry: null };
}

function parseLeniently(json: string): Record<string, unknown> {
  try {
    return JSON.parse(json);
  } catch (error) {
    if (!/NaN|Infinity/.test(json)) throw error;
    return JSON.parse(asStrictJson(json));
  }
}

function malformed(place: string, cause: string): DovetileError {
  return new DovetileError('INPUT_MALFORMED', `${place}: ${cause}`);
}

/** Engines word these errors differently. V8 gives either an excerpt or a position, which counts from the frame. */
function describeSyntaxError({ message }: Error): { cause: string; position?: number } {
  const match = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  if (match) return { cause: match[1], position: Number(match[2]) };
  return { cause: message.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' ') };
}

function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
