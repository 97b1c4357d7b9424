import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { VERSION } from '../../system/manifest.ts';
import { causeOf, isDiskFull, isSystemError } from '../../system/system-error.ts';
import { type Job, nameOfJob } from './job.ts';
import { type AddRecord, DamagedFile, RecordReader, RecordWriter, UNFINISHED_ENDING } from './records.ts';

interface Version {
  format: number;
  dovetile: string;
}

/** Raise the format whenever a file's records change, or what they mean. */
const OWN_VERSION: Version = { format: 7, dovetile: VERSION };
const VERSION_FILE = 'version';
/** The one record of a file that has no other. */
const VALUE = 'value';

/** A file is named by the build, or is the result of a job. */
type FileName = string | Job;

/** The files of one build in pieces. Each is written once, and whole, so a build can go on from those that it finds. */
export class WorkFolder {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  get exists(): boolean {
    return existsSync(this.path);
  }

  markVersion(): void {
    if (!this.has(VERSION_FILE)) this.put(VERSION_FILE, OWN_VERSION);
  }

  /** Throws unless this very version of Dovetile made the folder. */
  checkVersion(): void {
    const found = this.get<Version>(VERSION_FILE);
    if (found.format === OWN_VERSION.format && found.dovetile === OWN_VERSION.dovetile) return;
    const name = ({ dovetile, format }: Version): string => `Dovetile ${dovetile} (work format ${format})`;
    const problem = `${this.path} holds the work of ${name(found)}, and this is ${name(OWN_VERSION)}`;
    throw new DovetileError('WORK_FOLDER', `${problem}; use that version, or start the build anew`);
  }

  /** Whether the file is there, and whole. */
  has(name: FileName): boolean {
    try {
      return existsSync(this.pathOf(name)) && RecordReader.with(this.pathOf(name), () => true);
    } catch (error) {
      if (error instanceof DamagedFile) return false;
      throw this.explain(error);
    }
  }

  write(name: FileName, fill: (add: AddRecord) => void): void {
    this.explained(() => {
      const writer = new RecordWriter(this.pathOf(name));
      try {
        fill(writer.add);
        writer.finish();
      } finally {
        writer.abandon();
      }
    });
  }

  put(name: FileName, value: unknown): void {
    this.write(name, (add) => add(VALUE, value));
  }

  open<T>(name: FileName, read: (reader: RecordReader) => T): T {
    return this.explained(() => RecordReader.with(this.pathOf(name), read));
  }

  get<Stored, Picked = Stored>(name: FileName, record = VALUE, pick?: (stored: Stored) => Picked): Picked {
    return this.open(name, (reader) => reader.get(record, pick));
  }

  /** Removes the files whose names begin with one of these and a hyphen. */
  discard(...prefixes: string[]): void {
    this.removeWhere((name) => prefixes.some((prefix) => name.startsWith(`${prefix}-`)));
  }

  delete(name: string): void {
    this.explained(() => rmSync(this.pathOf(name), { force: true }));
  }

  discardUnfinished(): void {
    this.removeWhere((name) => name.endsWith(UNFINISHED_ENDING));
  }

  remove(): void {
    // A worker may still be writing the result of a job that another has done.
    this.explained(() => rmSync(this.path, { recursive: true, force: true, maxRetries: 3 }));
  }

  private removeWhere(isUnwanted: (name: string) => boolean): void {
    this.explained(() => {
      for (const name of readdirSync(this.path).filter(isUnwanted)) rmSync(join(this.path, name), { force: true });
    });
  }

  private pathOf(name: FileName): string {
    return join(this.path, typeof name === 'string' ? name : nameOfJob(name));
  }

  /** Turns the operating system's refusals into advice. */
  explained<T>(act: () => T): T {
    try {
      return act();
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): unknown {
    const fail = (cause: string, remedy: string): DovetileError =>
      new DovetileError('WORK_FOLDER', `cannot use the work folder ${this.path}: ${cause}; ${remedy}`, {
        cause: error,
      });
    if (error instanceof DamagedFile) return fail('a file in it is damaged', 'start the build anew');
    if (!isSystemError(error)) return error;
    if (isDiskFull(error))
      return fail(causeOf(error), 'free some space and add --resume, or move the work with --temp-dir or --work-dir');
    return fail(causeOf(error), 'check the path and its permissions, and that nothing else removes its files');
  }
}
