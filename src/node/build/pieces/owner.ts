// A build marks its work folder as its own, so that two builds of one output never mix their work.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import type { WorkFolder } from './work-folder.ts';

/** It holds an empty folder named after each owner. */
const OWNERS = 'owners';

const ownersInThisProcess = new Set<string>();

export function newOwner(): string {
  const owner = [process.pid, encodeURIComponent(hostname()), randomUUID()].join('@');
  ownersInThisProcess.add(owner);
  return owner;
}

export function retire(owner: string): void {
  ownersInThisProcess.delete(owner);
}

export function ownersOf(folder: WorkFolder): string[] {
  const path = join(folder.path, OWNERS);
  return existsSync(path) ? folder.explained(() => readdirSync(path)) : [];
}

/** Makes the folder if need be, and marks it unless it has an owner. Throws if that is another. */
export function occupy(folder: WorkFolder, owner: string): void {
  if (ownersOf(folder).length === 0)
    folder.explained(() => mkdirSync(join(folder.path, OWNERS, owner), { recursive: true }));
  checkOwner(folder, owner);
  folder.markVersion();
}

export function vacate(folder: WorkFolder): void {
  folder.explained(() => rmSync(join(folder.path, OWNERS), { recursive: true, force: true }));
}

export function isOwnedBy(folder: WorkFolder, owner: string): boolean {
  return ownersOf(folder).join() === owner;
}

export function checkOwner(folder: WorkFolder, owner: string): void {
  if (isOwnedBy(folder, owner)) return;
  const problem = `the work folder ${folder.path} was removed, or taken by another build of the same output`;
  throw new DovetileError('WORK_FOLDER', `${problem}; run one such build at a time`);
}

/** The process that owns the folder, if it still runs on this machine. One on another finds out that it has lost it. */
export function livingOwnerOf(folder: WorkFolder): number | undefined {
  for (const owner of ownersOf(folder)) {
    const [pid, host] = owner.split('@');
    if (host !== encodeURIComponent(hostname())) continue;
    if (Number(pid) === process.pid ? ownersInThisProcess.has(owner) : isRunning(Number(pid))) return Number(pid);
  }
  return undefined;
}

function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
