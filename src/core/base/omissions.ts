import { DovetileError } from './errors.ts';

/** So many places are named after the first. */
const MOST_SPOTS = 5;
/** Past so many bad features, a file that has too few good ones is not read to its end. */
const TELLING_COUNT = 1000;
/** A file with a new column in each feature must not give a warning for each. */
const MOST_VALUE_WARNINGS = 20;

/** A fault that leaves the other features in doubt, as a latitude of 120 does if the axes may be swapped. */
export class DoubtfulInput extends DovetileError {}

/** Input past a limit. Reading on could cost as much again for each feature. */
export class OverLimit extends DovetileError {}

export interface OmissionOptions {
  /** Whether to throw in place of leaving anything out. */
  strict?: boolean;
  warn(message: string): void;
}

/**
 * What is left out of one layer so that the rest can be read: features, values, and parts such as a column or a side
 * file. Each kind gives one warning that counts and locates it. A spot is a place within the layer, as in "line 3".
 */
export class Omissions {
  private readonly name: string;
  private readonly options: OmissionOptions;
  private readonly malformed = new Tally();
  private readonly doubtful = new Tally();
  private readonly valuesByKind = new Map<string, Tally>();
  private kept = 0;

  /** `name` is what messages call the layer. */
  constructor(name: string, options: OmissionOptions) {
    this.name = name;
    this.options = options;
  }

  keepFeature(): void {
    this.kept++;
  }

  /** Throws the error again unless it is the input's fault, and of this feature alone. */
  leaveOutFeature(error: unknown, spot: string): void {
    if (!(error instanceof DovetileError) || error instanceof OverLimit || this.options.strict) throw error;
    const tally = error instanceof DoubtfulInput ? this.doubtful : this.malformed;
    tally.add(error, () => spot);
    if (tally.count >= TELLING_COUNT) this.refuseIfTooMany();
  }

  /** `cause` goes on from "the value of X". */
  leaveOutValue(property: string, cause: string, spot: () => string): void {
    const { valuesByKind, name } = this;
    const kind = valuesByKind.has(property) || valuesByKind.size < MOST_VALUE_WARNINGS ? property : '';
    const tally = valuesByKind.get(kind) ?? new Tally();
    const message = () => `${name}, ${spot()}: the value of "${property}" ${cause}`;
    if (this.options.strict) refuseStrictly(message());
    valuesByKind.set(kind, tally);
    tally.add(tally.first ?? new Error(message()), spot);
  }

  /** The message says what is left out, why, and what to do. */
  leaveOutPart(message: string): void {
    if (this.options.strict) refuseStrictly(`${this.name}: ${message}`);
    this.options.warn(`${this.name}: ${message}`);
  }

  /** Gives the warnings, after the last feature, or whatever `noun` calls one. */
  end(noun = 'feature'): void {
    this.refuseIfTooMany();
    for (const tally of [this.malformed, this.doubtful]) if (tally.first) this.options.warn(tally.describe(noun));
    for (const tally of this.valuesByKind.values()) this.options.warn(tally.describe('value'));
  }

  /** Where most features are bad, the file is being read the wrong way. */
  private refuseIfTooMany(): void {
    const { malformed, doubtful, kept } = this;
    if (doubtful.count > kept / 100) throw doubtful.first;
    if (malformed.count > kept) throw malformed.first;
  }
}

function refuseStrictly(message: string): never {
  throw new DovetileError('INPUT_MALFORMED', `${message}; without --strict, this is only a warning`);
}

class Tally {
  first: Error | undefined;
  count = 0;
  private readonly laterSpots: string[] = [];

  add(fault: Error, spot: () => string): void {
    if (this.count++ === 0) this.first = fault;
    else if (this.laterSpots.length < MOST_SPOTS) this.laterSpots.push(spot());
  }

  describe(noun: string): string {
    const { first, count, laterSpots } = this;
    if (count === 1) return `${first?.message}. This ${noun} is left out.`;
    const spots = laterSpots.join('; ') + (count - 1 > laterSpots.length ? '; …' : '');
    return `${first?.message}. In all, ${count.toLocaleString('en-US')} ${noun}s are left out, also at ${spots}`;
  }
}
