import type { FrameKind, FrameListener } from './framer.ts';

/** So much is held at the start of any collection, which covers small files whatever their positions look like. */
const FIRST_BYTES = 2e6;
const MAX_HELD_BYTES = 1e9;
const BYTES_TO_HOLD_A_FRAME = 200;

export interface CollectionParser extends FrameListener {
  /** Whether the open collection's features are to wait for its coordinate system. */
  readonly awaitsCrs: boolean;
  /** Parses a feature, unless its positions cannot be degrees. Returns whether it did. */
  takeAsDegrees(bytes: Uint8Array, line: number): boolean;
  endCollection(): void;
}

/**
 * Stands between a framer and its parser, for collections that name their `crs` after their features. It holds
 * features back while they cannot be degrees, and passes them on after the collection's tail.
 */
export class LateCrs implements FrameListener {
  private readonly parser: CollectionParser;
  private isWaiting = false;
  private held: { bytes: Uint8Array; line: number }[] = [];
  /** How many more bytes are held before they are tried as degrees. */
  private roomBytes = 0;
  private metProjected = false;

  constructor(parser: CollectionParser) {
    this.parser = parser;
  }

  frame(kind: FrameKind, bytes: Uint8Array, line: number): void {
    if (kind === 'item' && this.isWaiting) {
      this.take(bytes, line);
      return;
    }
    if (kind === 'unfinished') this.release();
    this.parser.frame(kind, bytes, line);
    if (kind === 'head') {
      this.isWaiting = this.parser.awaitsCrs;
      this.roomBytes = FIRST_BYTES;
      this.metProjected = false;
    } else if (kind === 'tail') {
      this.isWaiting = false;
      this.release();
      this.parser.endCollection();
    }
  }

  fault(cause: string, line: number): never {
    this.release();
    return this.parser.fault(cause, line);
  }

  private take(bytes: Uint8Array, line: number): void {
    if (this.roomBytes > 0) {
      this.held.push({ bytes: bytes.slice(), line });
      this.roomBytes -= bytes.length + BYTES_TO_HOLD_A_FRAME;
      if (this.roomBytes > 0) return;
      if (this.metProjected) this.release();
      else for (const frame of this.held.splice(0)) this.take(frame.bytes, frame.line);
    } else if (!this.parser.takeAsDegrees(bytes, line)) {
      this.metProjected = true;
      this.roomBytes = MAX_HELD_BYTES;
      this.take(bytes, line);
    }
  }

  private release(): void {
    for (const { bytes, line } of this.held.splice(0)) this.parser.frame('item', bytes, line);
  }
}
