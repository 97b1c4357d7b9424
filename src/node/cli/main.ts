#!/usr/bin/env node
// Commands import their work only when they run, so that help and usage errors answer at once.
import { Command, CommanderError } from 'commander';
import { DovetileError } from '../../core/base/errors.ts';
import { DESCRIPTION, VERSION } from '../system/manifest.ts';
import { addBuildCommand } from './build-command.ts';
import { addDiffCommand } from './diff-command.ts';
import { addInspectCommand } from './inspect-command.ts';
import { addMergeCommand } from './merge-command.ts';
import { hidePasswords } from './passwords.ts';
import { addServeCommand } from './serve-command.ts';
import { addSimplifyCommand } from './simplify-command.ts';
import { addSiteCommand } from './site-command.ts';
import { addVerifyCommand } from './verify-command.ts';
import { addWorkerCommand } from './worker-command.ts';

const FAILED = 1;
const WRONG_USAGE = 2;

const program = new Command('dovetile')
  .description(DESCRIPTION)
  .version(VERSION)
  .showHelpAfterError('(add --help for usage)')
  .configureOutput({ outputError: (text, write) => write(hidePasswords(text)) })
  .exitOverride();
addBuildCommand(program);
addServeCommand(program);
addSiteCommand(program);
addMergeCommand(program);
addDiffCommand(program);
addVerifyCommand(program);
addInspectCommand(program);
addSimplifyCommand(program);
addWorkerCommand(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

/** Tells the user what went wrong, and returns the exit status. */
function report(error: unknown): number {
  // Commander has printed its message already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (error instanceof DovetileError) {
    console.error(`error: ${hidePasswords(error.message)}`);
    return error.code === 'BAD_OPTION' ? WRONG_USAGE : FAILED;
  }
  console.error(`error: Dovetile ${VERSION} failed unexpectedly. Please report this, with the lines below.\n`, error);
  return FAILED;
}
