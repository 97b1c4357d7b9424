// A config file is a JSON object whose keys are the flags in camel case. It is checked against the commands' own flags,
// so a new flag is a new key.

import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { type Command, InvalidArgumentError, type Option } from 'commander';
import { DovetileError } from '../../core/base/errors.ts';
import { FIGURE_KINDS } from '../../core/base/figure-rules.ts';
import { checkKinds, refuse } from '../../core/base/option-kinds.ts';
import { checkFeatureOptions, type FeatureOptions } from '../../core/source/features/options.ts';
import { isObject } from '../../core/source/geojson/check-feature.ts';
import { causeOf, isSystemError } from '../system/system-error.ts';
import type { FileInput } from './take-inputs.ts';

/** The flags for which the key `inputs` stands. */
const INPUT_FLAGS = ['config', 'namedLayer', 'source'];
const PATH_KEYS = ['output', 'tempDir', 'workDir'];
const SIZE_KEYS = ['memory', 'maxTileBytes'];
/** These have forms that no flag has, and are checked with the options that they belong to. */
const DATA_KEYS = ['filter', 'join', 'set', 'rename', 'round', 'aggregate', 'dissolve'];
const AS_DECIMAL = { useGrouping: false, maximumFractionDigits: 20 };

type Layers = NonNullable<FeatureOptions['layers']>;

/**
 * Gives a command those of the file's options that its flags left open. One file serves all commands that take one:
 * each passes over the keys of the others, and only a key that none has is refused.
 */
export function applyConfig(command: Command, file: string): void {
  try {
    const config = readObject(file);
    checkKeys(config, command.parent as Command);
    checkFeatureOptions(config as FeatureOptions);
    checkKinds(config, { aggregate: FIGURE_KINDS.aggregate, dissolve: FIGURE_KINDS.dissolve }, '');
    for (const [key, given] of Object.entries(withTablePaths(config, dirname(file)))) {
      const value = settle(command, key, given, dirname(file));
      if (value !== undefined) command.setOptionValueWithSource(key, value, 'config');
    }
  } catch (error) {
    throw error instanceof DovetileError ? new DovetileError(error.code, `${file}: ${error.message}`) : error;
  }
}

function readObject(file: string): Record<string, unknown> {
  let [text, config]: [string, unknown] = ['', undefined];
  try {
    // The decoder drops a byte-order mark.
    text = new TextDecoder().decode(readFileSync(file));
    config = JSON.parse(text);
  } catch (error) {
    const problem = isSystemError(error)
      ? `cannot be read: ${causeOf(error)}`
      : `is not JSON at line ${lineOfSyntaxError(text)}: ${causeAlone((error as Error).message)}`;
    throw new DovetileError('BAD_OPTION', `the config file ${problem}`);
  }
  if (isObject(config)) return config;
  throw new DovetileError('BAD_OPTION', 'the config file must hold an object, such as {"maxZoom":12}');
}

/** The engine quotes the text around a fault, which may be a password. */
function causeAlone(message: string): string {
  return message.replace(/, (\.\.\.)?".*| (in JSON )?at position.*/s, '');
}

/** The engine does not always give a position. So this finds the first line after which the text cannot go on. */
function lineOfSyntaxError(text: string): number {
  const lines = text.trimEnd().split('\n');
  const mayGoOn = (start: string): boolean => {
    try {
      JSON.parse(start);
      return true;
    } catch (error) {
      return new RegExp(`^Unexpected end|at position ${start.length}\\b`).test((error as Error).message);
    }
  };
  return lines.findIndex((_, n) => !mayGoOn(`${lines.slice(0, n + 1).join('\n')}\n`)) + 1 || lines.length;
}

function checkKeys(config: object, program: Command): void {
  const flags = program.commands.filter((command) => optionOf(command, 'config')).flatMap(({ options }) => options);
  const keys = ['inputs', ...flags.map((flag) => flag.attributeName()).filter((key) => !INPUT_FLAGS.includes(key))];
  const unknown = Object.keys(config).find((key) => !keys.includes(key));
  if (unknown === undefined) return;
  const letters = (key: string): string => key.toLowerCase().replace(/[^a-z]|s$/g, '');
  const meant = keys.find((key) => letters(key) === letters(unknown));
  const remedy = meant
    ? `did you mean "${meant}"?`
    : 'the keys are "inputs", "layers" and the long flags in camel case';
  throw new DovetileError('BAD_OPTION', `"${unknown}" is no option; ${remedy}`);
}

/** What a key comes to for this command, or undefined if it changes nothing. */
function settle(command: Command, key: string, given: unknown, folder: string): unknown {
  if (key === 'inputs') return inputsOf(given, folder);
  if (PATH_KEYS.includes(key)) return pathOf(key, given, folder, command.getOptionValue(key));
  if (key === 'layers') return mergeLayers(given as Layers, command.getOptionValue(key));
  const option = optionOf(command, key);
  if (!option) return undefined;
  if (key === 'redis' && typeof given !== 'string')
    throw new DovetileError('BAD_OPTION', 'redis must be a URL, as text');
  const value = DATA_KEYS.includes(key) ? given : parseAs(option, key, given);
  return command.getOptionValueSource(key) === 'cli' ? undefined : value;
}

function optionOf(command: Command, key: string): Option | undefined {
  return command.options.find((option) => option.attributeName() === key);
}

/** Holds a value to what its flag would accept, and to the type that the flag would give. */
function parseAs(option: Option, key: string, given: unknown): unknown {
  const takesValue = option.required || option.optional;
  if (typeof given === 'boolean' && !option.required) return given;
  if (!takesValue) wrong(key, given, 'true or false');
  const items = Array.isArray(given) ? given : [given];
  if (!items.every((item) => typeof item === 'string' || typeof item === 'number')) {
    wrong(key, given, 'text, a number, or a list of them');
  }
  if (items.length === 0) return undefined;

  const value = items.reduce<unknown>((earlier, item) => parseItem(option, key, item, earlier), undefined);
  const kindOf = (thing: unknown): string =>
    Array.isArray(thing) ? 'a list' : typeof thing === 'number' ? 'a number' : 'text';
  // A size is a number of bytes, or text with a unit.
  const isSize = SIZE_KEYS.includes(key) && typeof given === 'string';
  return isSize || kindOf(value) === kindOf(given) ? value : wrong(key, given, kindOf(value));
}

function parseItem({ parseArg, variadic }: Option, key: string, item: string | number, earlier: unknown): unknown {
  // A flag takes no exponent, which is how JavaScript writes a small number.
  const text = typeof item === 'number' ? item.toLocaleString('en-US', AS_DECIMAL) : item;
  if (!parseArg) return variadic ? [...((earlier ?? []) as string[]), text] : text;
  try {
    return parseArg(text, earlier);
  } catch (error) {
    if (!(error instanceof InvalidArgumentError)) throw error;
    throw new DovetileError('BAD_OPTION', `${key} is ${JSON.stringify(item)}. ${error.message}`);
  }
}

function inputsOf(given: unknown, folder: string): FileInput[] {
  if (!Array.isArray(given)) wrong('inputs', given, 'a list');
  return given.map((input, i) => {
    const name = `input ${i + 1}`;
    const { path, layer, ...others } = isObject(input) ? input : { path: input, layer: undefined };
    if (Object.keys(others).length > 0 || (layer !== undefined && typeof layer !== 'string')) {
      wrong(name, input, 'a path, or like {"path":"a.geojson","layer":"roads"}');
    }
    return { path: path === '-' ? path : pathOf(name, path, folder), layer };
  });
}

/** `join` keeps a final slash, which marks a folder. */
function pathOf(name: string, given: unknown, folder: string, fromFlag?: string): string {
  if (typeof given !== 'string' || given === '') wrong(name, given, 'a path');
  return fromFlag ?? (isAbsolute(given) ? given : join(folder, given));
}

/** The paths of tables to join are relative to the file, for all layers and for each. */
function withTablePaths({ layers, ...rules }: FeatureOptions, folder: string): FeatureOptions {
  const byLayer = Object.entries(layers ?? {}).map(([name, layer]) => [name, withTablePaths(layer, folder)]);
  return {
    ...rules,
    ...(typeof rules.join === 'string' && { join: pathOf('join', rules.join, folder) }),
    ...(layers && { layers: Object.fromEntries(byLayer) }),
  };
}

/** A flag sets some of a layer's options, and leaves the rest of what the file says of it. */
function mergeLayers(fromFile: Layers, fromFlags: Layers = {}): Layers {
  const merged = Object.entries(fromFlags).map(([name, given]) => [name, { ...fromFile[name], ...given }]);
  return { ...fromFile, ...Object.fromEntries(merged) };
}

function wrong(name: string, value: unknown, expected: string): never {
  return refuse(name, { toString: () => JSON.stringify(value) ?? 'missing' }, expected);
}
