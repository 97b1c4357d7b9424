import { joinBytes } from './bytes.ts';
import { baseNameOf, chunksIn, type FileBytes, type Origin } from './origin.ts';
import type { Platform } from './platform.ts';
import { isGzip, type UnpackBudget } from './unpack.ts';

/** Enough to tell a format by. */
const HEAD_BYTES = 512;

/** What all the files within one input share. */
export interface FileContext {
  platform: Platform;
  budget: UnpackBudget;
  /** Awaited between chunks. */
  pause(): Promise<void>;
}

/** An open input, gunzipped if it starts as gzip does. */
export class InputFile {
  readonly origin: Origin;
  readonly context: FileContext;
  /** The first bytes of the content. */
  readonly head: Uint8Array;
  /** Where the content is on disk as it stands, if it is. */
  readonly plain: Origin['disk'];
  private readonly stream: PeekedStream;
  private readonly siblings: InputFile[] = [];
  private kept: FileBytes | undefined;

  private constructor(origin: Origin, context: FileContext, stream: PeekedStream, wasPacked: boolean) {
    this.origin = origin;
    this.context = context;
    this.stream = stream;
    this.head = stream.head;
    this.plain = wasPacked ? undefined : origin.disk;
  }

  static async open(origin: Origin, context: FileContext): Promise<InputFile> {
    const raw = await peek(origin.chunks());
    if (!isGzip(raw.head)) return new InputFile(origin, context, raw, false);
    const unpacked = context.budget.spendOn(context.platform.gunzip(raw.all, origin.name), origin.name);
    return new InputFile(origin, context, await peek(unpacked), true);
  }

  get name(): string {
    return this.origin.name;
  }

  /** The content from its start. It can be had only once, unless `bytes` was called first. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.kept ? chunksIn(this.kept) : this.stream.all) {
      await this.context.pause();
      yield chunk;
    }
  }

  /** The whole content: in place if it is on disk, or else wherever the platform keeps it. */
  async bytes(): Promise<FileBytes> {
    const name = baseNameOf(this.name);
    this.kept ??= this.plain?.open(name) ?? (await this.context.platform.keep(this.chunks(), name));
    return this.kept;
  }

  /** The content of the file beside this one that has another ending. It is closed with this one. */
  async sibling(ending: string): Promise<FileBytes | undefined> {
    const origin = await this.origin.sibling(ending);
    if (!origin) return undefined;
    const file = await InputFile.open(origin, this.context);
    this.siblings.push(file);
    return file.bytes();
  }

  /** The text of a small sibling, such as a .prj. Nothing if it is missing or blank. */
  async siblingText(ending: string): Promise<string | undefined> {
    const bytes = await this.sibling(ending);
    const [first] = bytes ? chunksIn(bytes) : [];
    return new TextDecoder(first?.[0] === 0xff ? 'utf-16le' : 'utf-8').decode(first).trim() || undefined;
  }

  async close(): Promise<void> {
    for (const sibling of this.siblings) await sibling.close();
    await this.stream.close();
    this.kept?.close();
  }
}

export interface PeekedStream {
  head: Uint8Array;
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
  const head = joinBytes(first);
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
