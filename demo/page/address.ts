// The view, kept in the URL's fragment: #data=counties&view=ZOOM/LATITUDE/LONGITUDE&swipe=50&…
import {
  checkOptions,
  METHOD_NAMES,
  type MethodName,
  TOPOLOGY_NAMES,
  type TopologyName,
} from '../../src/core/base/options.ts';
import { type Position, SAMPLE_NAMES, type SampleName } from '../model.ts';
import { SAMPLES } from './samples.ts';

export interface Camera {
  center: Position;
  zoom: number;
}

export interface Algorithm {
  method: MethodName;
  topology: TopologyName;
  compact: boolean;
}

export interface View extends Algorithm {
  /** A visitor's file cannot be kept in a URL. */
  data: SampleName | 'file';
  camera: Camera;
  swipePercent: number;
  hasGlow: boolean;
  /** Where the visitor put the magnifier, if they did. */
  lens?: Position;
}

const DEFAULTS = checkOptions();

/** Whatever is missing or makes no sense gets its opening value. */
export function readView(fragment: string): View & { data: SampleName; isFileLost: boolean } {
  const given = new URLSearchParams(fragment.slice(1));
  const oneOf = <T extends string>(key: string, names: readonly T[]) => names.find((name) => name === given.get(key));
  const numbers = (key: string, count: number) => {
    const values = (given.get(key) ?? '').split('/').map(Number.parseFloat);
    return values.length === count && values.every(Number.isFinite) ? values : undefined;
  };
  const data = oneOf('data', SAMPLE_NAMES) ?? 'counties';
  const isOfOtherData = given.has('data') && given.get('data') !== data;
  const [view, lens] = isOfOtherData ? [] : [numbers('view', 3), numbers('lens', 2)];
  const center = view && positionOf(view[1], view[2]);
  return {
    data,
    isFileLost: given.get('data') === 'file',
    camera: view && center ? { zoom: view[0], center } : SAMPLES[data].camera,
    swipePercent: numbers('swipe', 1)?.[0] ?? 50,
    hasGlow: given.get('glow') !== 'off',
    lens: lens && positionOf(lens[0], lens[1]),
    method: oneOf('method', METHOD_NAMES) ?? DEFAULTS.method,
    topology: oneOf('topology', TOPOLOGY_NAMES) ?? DEFAULTS.topology,
    compact: given.get('compact') === 'on',
  };
}

export function writeView({ data, camera, swipePercent, hasGlow, lens, method, topology, compact }: View): string {
  // A hundredth of a pixel at this zoom.
  const digits = Math.ceil(camera.zoom * Math.log10(2) + 2.2);
  const place = ([longitude, latitude]: Position) => `${latitude.toFixed(digits)}/${longitude.toFixed(digits)}`;
  // Rounding up could change which tiles are shown.
  const zoom = Math.floor(camera.zoom * 100 + 1e-6) / 100;
  const parts = [
    `data=${data}`,
    `view=${zoom}/${place(camera.center)}`,
    `swipe=${Math.round(swipePercent)}`,
    lens && `lens=${place(lens)}`,
    !hasGlow && 'glow=off',
    method !== DEFAULTS.method && `method=${method}`,
    topology !== DEFAULTS.topology && `topology=${topology}`,
    compact && 'compact=on',
  ];
  return `#${parts.filter(Boolean).join('&')}`;
}

function positionOf(latitude: number, longitude: number): Position | undefined {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? [longitude, latitude] : undefined;
}
