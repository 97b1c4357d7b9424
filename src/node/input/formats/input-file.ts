import { basename } from 'node:path';
import { DiskBytes } from './disk-bytes.ts';
import type { Origin } from './origin.ts';
import { gunzip, isGzip, type UnpackBudget } from './unpack.ts';

/** Enough to tell a format by. */
const HEAD_BYTES = 512;

/** What all the files within one input share. */
export interface FileContext {
  budget: UnpackBudget;
  /** Awaited between chunks. */
  pause(): Promise<void>;
}

/** An open input, gunzipped if it starts as gzip does. */
export class InputFile {
  readonly origin: Origin;
  readonly context: FileContext;
  /** The first bytes of the content. */
  readonly head: Buffer;
  /** Where the content is on disk as it stands, if it is. */
  readonly plainPath: string | undefined;
  private readonly stream: PeekedStream;
  private readonly siblings: InputFile[] = [];
  private disk: DiskBytes | undefined;

  private constructor(origin: Origin, context: FileContext, stream: PeekedStream, wasPacked: boolean) {
    this.origin = origin;
    this.context = context;
    this.stream = stream;
    this.head = stream.head;
    this.plainPath = origin.isFile && !wasPacked ? origin.path : undefined;
  }

  static async open(origin: Origin, context: FileContext): Promise<InputFile> {
    const raw = await peek(origin.chunks());
    if (!isGzip(raw.head)) return new InputFile(origin, context, raw, false);
    return new InputFile(origin, context, await peek(gunzip(raw.all, origin.name, context.budget)), true);
  }

  get name(): string {
    return this.origin.name;
  }

  /** The content from its start. It can be had only once, unless `bytes` was called first. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.disk?.chunks() ?? this.stream.all) {
      await this.context.pause();
      yield chunk;
    }
  }

  /** The content on disk: in place if it is there, or else in a temporary file. */
  async bytes(): Promise<DiskBytes> {
    const name = basename(this.name);
    this.disk ??= this.plainPath ? DiskBytes.open(this.plainPath, name) : await DiskBytes.keep(this.chunks(), name);
    return this.disk;
  }

  /** The content of the file beside this one that has another ending. It is closed with this one. */
  async sibling(ending: string): Promise<DiskBytes | undefined> {
    const origin = await this.origin.sibling(ending);
    if (!origin) return undefined;
    const file = await InputFile.open(origin, this.context);
    this.siblings.push(file);
    return file.bytes();
  }

  /** The text of a small sibling, such as a .prj. Nothing if it is missing or blank. */
  async siblingText(ending: string): Promise<string | undefined> {
    const [first] = (await this.sibling(ending))?.chunks() ?? [];
    return new TextDecoder(first?.[0] === 0xff ? 'utf-16le' : 'utf-8').decode(first).trim() || undefined;
  }

  async close(): Promise<void> {
    for (const sibling of this.siblings) await sibling.close();
    await this.stream.close();
    this.disk?.close();
  }
}

export interface PeekedStream {
  head: Buffer;
  /** All chunks, with those of the head. */
  all: AsyncIterable<Uint8Array>;
  close(): Promise<unknown>;
}

/** Reads at least `headBytes` of a stream, if it has as many, without taking them from it. */
export async function peek(chunks: AsyncIterable<Uint8Array>, headBytes = HEAD_BYTES): Promise<PeekedStream> {
  const rest = chunks[Symbol.asyncIterator]();
  const close = async () => rest.return?.();
  const first: Uint8Array[] = [];
  for (let length = 0; length < headBytes; ) {
    const next = await rest.next();
    if (next.done) break;
    first.push(next.value);
    length += next.value.length;
  }
  const head = Buffer.concat(first);
  async function* all(): AsyncGenerator<Uint8Array> {
    try {
      yield head;
      for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
    } finally {
      await close();
    }
  }
  return { head, all: all(), close };
}
