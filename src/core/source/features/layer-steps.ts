import { DovetileError } from '../../base/errors.ts';
import { compileFormula } from './expression.ts';
import { inputsOf } from './expression-inputs.ts';
import type { compileFilter, Filter } from './filter.ts';
import { type Findings, noFindings } from './findings.ts';
import { type Join, Joiner } from './join/joiner.ts';
import { KeyIndex } from './join/key-index.ts';
import { joinRulesFor } from './join-plans.ts';
import { type FeatureSink, type HintedFeature, LayerStep } from './layer-step.ts';
import { layersFrom, ruledLayersOf, rulesFor, type ShapingOptions } from './options.ts';
import { type Computation, PropertyChanges } from './property-changes.ts';
import { PropertyChoice } from './property-choice.ts';
import { assignmentsOf, renamesOf } from './property-options.ts';
import { mergedOnlyProperties, recomputedIn } from './recomputed.ts';

interface Compiled {
  filter?: Filter;
  computations: Computation[];
}

interface OpenLayer {
  step: LayerStep;
  number: number;
  derived: OpenLayer[];
}

/**
 * The step between reading and projecting, which hands `sink` each feature that is wanted, with its layer, id,
 * properties and zooms settled, and has it count the others. A feature's fate depends on that feature alone, so each
 * of several threads may have steps of its own.
 */
export class LayerSteps {
  readonly findings: Findings[] = [];
  private readonly options: ShapingOptions;
  private readonly sink: FeatureSink;
  private readonly joins: Join[];
  private readonly indexes: KeyIndex[];
  private readonly compiled: Map<string | undefined, Compiled>;
  private readonly inputLayers = new Map<string, OpenLayer>();

  /** The options must have been checked. `filterOf` may be left out if they have no filter. Throws `BAD_OPTION`. */
  constructor(options: ShapingOptions, sink: FeatureSink, joins: Join[], filterOf?: typeof compileFilter) {
    this.options = options;
    this.sink = sink;
    this.joins = joins;
    this.indexes = joins.map(({ table }) => new KeyIndex(table));
    this.compiled = new Map(ruledLayersOf(options).map((layer) => [layer, compile(options, layer, filterOf)]));
  }

  add(feature: HintedFeature, layerName: string): void {
    const hinted = feature.tippecanoe?.layer;
    const name = (typeof hinted === 'string' && hinted !== '') || typeof hinted === 'number' ? `${hinted}` : layerName;
    addTo(this.inputLayers.get(name) ?? this.openInputLayer(name), feature);
  }

  private openInputLayer(name: string): OpenLayer {
    const { from } = rulesFor(this.options, name);
    if (from !== undefined) {
      const clash = `layer "${name}" is to be made from "${from}", but an input has a layer of that name too`;
      throw new DovetileError('BAD_OPTION', `${clash}; give one of them another name`);
    }
    const layer = this.open(name);
    this.inputLayers.set(name, layer);
    return layer;
  }

  private open(name: string): OpenLayer {
    const { options, sink } = this;
    const ruled = this.compiled.has(name) ? name : undefined;
    const { filter, computations } = this.compiled.get(ruled) as Compiled;
    const rules = rulesFor(options, name);
    const findings = noFindings(name);
    this.findings.push(findings);
    const joiner = this.joinerFor(ruled, findings);
    const renames = renamesOf(rules);
    const hasChanges = joiner !== undefined || renames.size > 0 || computations.length > 0;
    const changes = hasChanges ? new PropertyChanges({ joiner, renames, computations }, findings) : undefined;
    return {
      step: new LayerStep(rules, { filter, changes, choice: new PropertyChoice(options, findings) }, sink),
      number: sink.layer(name),
      derived: layersFrom(options, name).map((derived) => this.open(derived)),
    };
  }

  private joinerFor(ruled: string | undefined, findings: Findings): Joiner | undefined {
    const n = this.joins.findIndex(({ layers }) => layers.includes(ruled));
    if (n < 0) return undefined;
    const [join, { layer }] = [this.joins[n], findings];
    const joiner = new Joiner(join, this.indexes[n], layer, joinRulesFor(this.options, layer, join.table));
    findings.joined = { join: n, tally: joiner.tally };
    return joiner;
  }
}

function addTo({ step, number, derived }: OpenLayer, feature: HintedFeature): void {
  const passed = step.add(feature, number);
  if (derived.length === 0 || !passed?.geometry) return;
  // A derived layer has zooms of its own.
  for (const layer of derived) addTo(layer, { ...passed, tippecanoe: undefined });
}

function compile(options: ShapingOptions, layer: string | undefined, filterOf?: typeof compileFilter): Compiled {
  const rules = rulesFor(options, layer);
  const suffix = layer === undefined ? '' : ` of layer "${layer}"`;
  const mergedOnly = mergedOnlyProperties(options);
  const computations = assignmentsOf(rules).map(({ name, expression }) => ({
    name,
    formula: compileFormula(expression, `the expression for "${name}"${suffix}`),
    mergedInputs: inputsOf(expression).filter((input) => mergedOnly.has(input)),
  }));
  // What cannot be computed again is refused before anything is read.
  recomputedIn(options, layer);
  return { filter: rules.filter && filterOf?.(rules.filter, `the filter${suffix}`), computations };
}
