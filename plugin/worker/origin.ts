import { DovetileError } from '../../src/core/base/errors.ts';
import { endingOf, type Origin } from '../../src/core/input/files/origin.ts';
import { streamChunks, urlChunks } from './chunks.ts';
import type { FileInput } from './file-input.ts';

/** Its own layer is called `data`, whatever the file is. Aborting the request's signal stops a File too. */
export function originOf(input: FileInput, request: RequestInit & { signal: AbortSignal }): Origin {
  const { name } = input;
  const ending = endingOf('url' in input ? name.replace(/[?#].*/s, '') : name);
  return {
    name,
    path: /^[a-z]/.test(ending) ? `data.${ending}` : 'data',
    size: 'blob' in input ? input.blob.size : 0,
    chunks: () =>
      'url' in input
        ? urlChunks(input.url, name, request)
        : streamChunks(input.blob.stream().pipeThrough(new TransformStream(), { signal: request.signal }), name),
    async sibling(wanted) {
      if (wanted !== 'shx' && wanted !== 'dbf') return undefined;
      const remedy = 'zip it with its .dbf, .shx and .prj, which hold its properties and its coordinate system';
      throw new DovetileError('INPUT_MALFORMED', `${name} is one part of a Shapefile; ${remedy}`);
    },
  };
}
