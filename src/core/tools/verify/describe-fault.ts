import type { Fault, FaultyFeature } from './checks/report.ts';

const MOST_PROPERTY_CHARACTERS = 60;

/** A fault in one line. */
export function describeFault({ kind, tile, longitude, latitude, feature, other, pixels, message }: Fault): string {
  const size = pixels === undefined ? '' : ` (${pixels} px)`;
  const second = other ? `: ${describeFeature(other)}` : '';
  return `${kind}${size} in ${tile} at ${longitude}, ${latitude}: ${describeFeature(feature)} ${message}${second}`;
}

function describeFeature({ layer, id, properties }: FaultyFeature): string {
  const text = JSON.stringify(properties);
  const shown = text.length > MOST_PROPERTY_CHARACTERS ? `${text.slice(0, MOST_PROPERTY_CHARACTERS - 1)}…` : text;
  return [layer, ...(id === undefined ? [] : [`id ${id}`]), ...(text === '{}' ? [] : [shown])].join(' ');
}
