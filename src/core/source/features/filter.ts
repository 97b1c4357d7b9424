import {
  convertFilter,
  createExpression,
  type FilterSpecification,
  featureFilter,
  type StyleExpression,
  type StylePropertySpecification,
  validateStyleMin,
} from '@maplibre/maplibre-gl-style-spec';
import { DovetileError } from '../../base/errors.ts';
import { ALL_ZOOMS, MAX_ZOOM, NO_ZOOMS, type ZoomSet } from '../../base/zoom-set.ts';
import { type Candidate, MAP_OPERATORS, operatorsIn } from './expression.ts';

/** The zooms at which a feature passes, or why there are none. */
export type Filter = (candidate: Candidate) => ZoomSet | 'filteredOut' | 'filterFailed';

const ZOOMS = Array.from({ length: MAX_ZOOM + 1 }, (_, zoom) => zoom);
const BOOLEAN = { type: 'boolean' } as StylePropertySpecification;

/** Compiles a filter in either of MapLibre's syntaxes, or throws `BAD_OPTION`. `name` is what messages call it. */
export function compileFilter(filter: readonly unknown[], name: string): Filter {
  const compiled = compile(filter as FilterSpecification, name);
  const usesZoom = operatorsIn(compiled.expression).includes('zoom');
  // As in MapLibre, a feature fails where the filter cannot be evaluated, as when it compares null with a number.
  const passes = (candidate: Candidate, zoom: number): boolean | undefined => {
    try {
      return compiled.evaluateWithoutErrorHandling({ zoom }, candidate);
    } catch {
      return undefined;
    }
  };

  return (candidate) => {
    const results = usesZoom ? ZOOMS.map((zoom) => passes(candidate, zoom)) : [passes(candidate, 0)];
    if (!results.includes(true)) return results.includes(undefined) ? 'filterFailed' : 'filteredOut';
    return usesZoom
      ? ZOOMS.reduce((zooms, zoom) => (results[zoom] ? zooms | (1 << zoom) : zooms), NO_ZOOMS)
      : ALL_ZOOMS;
  };
}

function compile(filter: FilterSpecification, name: string): StyleExpression {
  if (JSON.stringify(filter).includes('"$zoom"')) {
    refuse(name, 'uses "$zoom", which MapLibre lacks; write an expression, such as [">=",["zoom"],5]');
  }
  const [mistake] = validateStyleMin({
    version: 8,
    sources: { source: { type: 'geojson', data: '' } },
    layers: [{ id: 'layer', type: 'fill', source: 'source', filter }],
  });
  if (mistake) refuse(name, `is not valid: ${mistake.message.replace(/^layers\[0\]\.(filter: )?/, '')}`);

  const compiled = createExpression(convertFilter(filter), 'filter', BOOLEAN);
  if (compiled.result === 'error') refuse(name, `is not valid: ${compiled.value[0].message}`);
  const { needGeometry, getGlobalStateRefs } = featureFilter(filter, 'filter');
  if (needGeometry) refuse(name, 'uses "within" or "distance", which are not supported; clip the input first');
  const operators = operatorsIn(compiled.value.expression);
  const ofMap = getGlobalStateRefs().size > 0 ? 'global-state' : operators.find((op) => MAP_OPERATORS.includes(op));
  if (ofMap) refuse(name, `uses "${ofMap}", which only a map knows; filter by it in the map's style`);
  return compiled.value;
}

function refuse(name: string, problem: string): never {
  throw new DovetileError('BAD_OPTION', `${name} ${problem}`);
}
