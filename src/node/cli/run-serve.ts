import { existsSync } from 'node:fs';
import type { ServeInput } from '../serve/inputs.ts';
import { type ServerOptions, startServer } from '../serve/server.ts';
import { nextSignal } from './interruption.ts';
import { type InputFlags, takeInputs } from './take-inputs.ts';

/** Less than the 10 s that Docker waits before it kills. */
const GRACE_MILLISECONDS = 5000;
/** The inputs of `-L`, or of a config file, are the layers of one tileset. */
const JOINT_NAME = 'tiles';

interface ServeFlags extends Omit<ServerOptions, 'inputs' | 'onWarning' | 'onReload'>, InputFlags {
  quiet?: boolean;
}

export async function runServe(args: string[], { quiet, ...flags }: ServeFlags): Promise<void> {
  const { inputs, options } = takeInputs(args, flags);
  const say = (line: string): void => void (quiet || console.log(line));
  const server = await startServer({
    ...options,
    inputs: inputs.map((input, i) =>
      i < args.length ? inputOf(input.path, input.layer) : { ...input, name: JOINT_NAME },
    ),
    onWarning: (message) => console.error(`warning: ${message}`),
    onReload: (name) => say(`Reloaded ${name}.`),
  });

  const stopping = nextSignal();
  const tileJsonUrls = server.names.map((name) => `  ${server.url}/${encodeURIComponent(name)}.json`);
  say([`Serving on ${server.url}/ (Ctrl-C stops it), with TileJSON at`, ...tileJsonUrls].join('\n'));
  await stopping;

  setTimeout(() => process.exit(), GRACE_MILLISECONDS).unref();
  await server.close();
}

/** `NAME=PATH`, unless a file has that very name. */
function inputOf(argument: string, layer?: string): ServeInput {
  const named = /^([^=/\\]+)=(.+)$/.exec(argument);
  return named && !existsSync(argument) ? { name: named[1], path: named[2], layer } : { path: argument, layer };
}
