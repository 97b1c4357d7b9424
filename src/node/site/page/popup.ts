// What the popup and the tooltip say.
import { type ColorMode, choicesFor, isClusterWorking, likelyNames } from '../model/choices.ts';
import { element } from './dom.ts';
import { type Hit, idOfFeature } from './features.ts';

const MOST_FEATURES = 20;

export function propertyTables(hits: Hit[], query: URLSearchParams, isViewer: boolean): HTMLElement {
  const tables = hits.slice(0, MOST_FEATURES).map((hit) => tableOf(hit, query, isViewer));
  const rest = hits.length > MOST_FEATURES ? [`and ${hits.length - MOST_FEATURES} more`] : [];
  return element('div', { className: 'features' }, ...tables, ...rest);
}

/** The feature's name, and the value that colours it. */
export function summaryOf(hit: Hit, query: URLSearchParams): HTMLElement[] {
  const { colorBy, colorAs } = choicesFor(hit.layer, query);
  const [name, property] = [nameOf(hit), colorBy?.name];
  const value = property === undefined ? undefined : hit.feature.properties[property];
  const text = colorValueText(value, colorAs);
  const hasValue = property !== undefined && text !== name && !(hit.layer.isClustered && property === 'point_count');
  return [
    ...(name ? [element('strong', {}, name)] : []),
    ...(hasValue ? [element('span', {}, `${property}: ${text}`)] : []),
  ];
}

export function clusterSizeOf({ layer, feature }: Hit): number | undefined {
  return layer.isClustered ? Number(feature.properties.point_count) || undefined : undefined;
}

function nameOf(hit: Hit): string | undefined {
  const size = clusterSizeOf(hit);
  if (size) return `${size.toLocaleString('en-US')} points`;
  const values = likelyNames(hit.layer).map((name) => hit.feature.properties[name]);
  return values.find((value) => value != null && value !== '')?.toString();
}

function tableOf(hit: Hit, query: URLSearchParams, isViewer: boolean): HTMLElement {
  const { layer, feature } = hit;
  const { colorBy, colorAs } = choicesFor(layer, query);
  const rows = Object.entries(feature.properties)
    .filter(([key, value]) => value != null && (isViewer || !(layer.isClustered && isClusterWorking(key))))
    .map(([key, value]) => {
      const isColoring = key === colorBy?.name;
      const text = isColoring ? colorValueText(value, colorAs) : String(value);
      const cells = [element('th', { scope: 'row' }, ...breakable(key)), element('td', {}, text)];
      return element('tr', { className: isColoring ? 'coloring' : '' }, ...cells);
    });
  const [name, id] = [nameOf(hit), idOfFeature(feature)];
  const facts = [name && layer.key, isViewer && feature.geometry.type, isViewer && id !== undefined && `id ${id}`];
  return element(
    'section',
    {},
    element('h2', {}, name ?? layer.key),
    element('small', {}, facts.filter(Boolean).join(' · ')),
    element('table', {}, ...rows),
  );
}

/** Only here is a number known to be an amount, and no code or year. */
function colorValueText(value: unknown, colorAs: ColorMode): string {
  const isLarge = colorAs === 'classes' && typeof value === 'number' && Math.abs(value) >= 1e4;
  return isLarge ? value.toLocaleString('en-US') : `${value ?? 'no data'}`;
}

/** A long key may be broken between its words, and nowhere else. */
function breakable(key: string): (Node | string)[] {
  return key.length <= 16 ? [key] : key.split(/(?<=[_:.])/).flatMap((word) => [word, element('wbr', {})]);
}
