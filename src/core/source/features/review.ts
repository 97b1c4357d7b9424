// What can be told only when all features have been read.

import { DovetileError } from '../../base/errors.ts';
import { figureRulesFor, propertiesReadBy } from '../../base/figure-rules.ts';
import type { Layer } from '../attributes.ts';
import type { JoinReport } from '../join-report.ts';
import type { Findings } from './findings.ts';
import { CLASH_PREFIX, type Join, type JoinTally } from './join/joiner.ts';
import { KeyIndex } from './join/key-index.ts';
import { matchesByLayer } from './join/matches.ts';
import { reportOn } from './join/report.ts';
import {
  ambiguityWarnings,
  clashWarnings,
  doubleCountWarnings,
  explainNoMatch,
  leftOutWarnings,
} from './join/warnings.ts';
import { summedAmong } from './join-plans.ts';
import { lineageOf, rulesFor, type ShapingOptions } from './options.ts';
import { propertyWarnings } from './property-warnings.ts';

export interface Review {
  joins: JoinReport[];
  warnings: string[];
}

export interface Reading {
  joins: Join[];
  findings: Findings[];
  layers: Layer[];
  /** Whether the options are for other sources too, so that this one may lack a key or a layer that they name. */
  sharesOptions?: boolean;
}

/**
 * A feature that matches loosely cannot know whether one with another key will match the same row. If any did, this
 * gives the joins to read the features again with, in which neither matches loosely.
 */
export function withContestsSettled(joins: Join[], findings: Findings[]): Join[] | undefined {
  const settled = joins.map((join, n) => {
    const byLayer = [...matchesByLayer(talliesOf(n, findings))].filter(([, { contested }]) => contested.size > 0);
    return { ...join, contested: new Map(byLayer.map(([layer, { contested }]) => [layer, contested])) };
  });
  return settled.some(({ contested }) => contested.size > 0) ? settled : undefined;
}

/** Throws `BAD_OPTION` if a table matches nothing, or if a layer is to be made from one that is not there. */
export function review(options: ShapingOptions, reading: Reading): Review {
  const { joins, findings, layers, sharesOptions = false } = reading;
  const orphans = missingParents(options, layers);
  if (orphans.length > 0 && !sharesOptions) throw new DovetileError('BAD_OPTION', orphans[0]);
  const reviews = joins.map((join, n) => reviewJoin(options, join, talliesOf(n, findings), sharesOptions));
  return {
    joins: reviews.flatMap(({ joins }) => joins),
    warnings: [...orphans, ...reviews.flatMap(({ warnings }) => warnings), ...propertyWarnings(options, findings)],
  };
}

function talliesOf(join: number, findings: Findings[]): JoinTally[] {
  return findings.flatMap(({ joined }) => (joined?.join === join ? [joined.tally] : []));
}

function missingParents(options: ShapingOptions, layers: Layer[]): string[] {
  const names = layers.map(({ name }) => name);
  return Object.keys(options.layers ?? {}).flatMap((name) => {
    const lineage = lineageOf(options, name);
    if (lineage.length !== 2 || names.includes(lineage[0])) return [];
    return `layer "${name}" is to be made from "${lineage[0]}", but the layers are ${names.join(', ')}; name one in "from"`;
  });
}

function reviewJoin(options: ShapingOptions, join: Join, tallies: JoinTally[], mayLackKey: boolean): Review {
  if (tallies.length === 0) return { joins: [], warnings: [] };
  const { table } = join;
  const index = new KeyIndex(table);
  const matches = matchesByLayer(tallies);
  const report = reportOn(join, index, tallies, matches);
  if (report.matchedFeatures === 0) {
    const message = explainNoMatch(report, tallies);
    if (mayLackKey && matches.size === 0) return { joins: [], warnings: [message] };
    throw new DovetileError('BAD_OPTION', message);
  }
  const joinedNames = (layer: string): string[] => {
    const clashing = tallies.flatMap((tally) => (tally.layer === layer ? [...tally.clashing] : []));
    return table.columns.map((column) => (clashing.includes(column) ? CLASH_PREFIX + column : column));
  };
  const warnings = [
    ...ambiguityWarnings(report),
    ...clashWarnings(tallies, (layer, property) => isNamedBy(options, layer, property)),
    ...leftOutWarnings(tallies, index),
    ...[...matches].flatMap(([layer, ofLayer]) =>
      doubleCountWarnings(layer, ofLayer, summedAmong(options, layer, joinedNames(layer)), index),
    ),
  ];
  return { joins: [report], warnings: warnings.map((warning) => `${table.name}: ${warning}`) };
}

function isNamedBy(options: ShapingOptions, layer: string, property: string): boolean {
  const { include, exclude, rename, set, filter } = rulesFor(options, layer);
  const read = propertiesReadBy(figureRulesFor(options, layer));
  return JSON.stringify([include, exclude, rename, set, filter, read]).includes(JSON.stringify(property).slice(1, -1));
}
