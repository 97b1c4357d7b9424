import { expose } from 'comlink';
import { Parts, type PartUrls } from './parts.ts';
import { Tileset } from './tileset.ts';

/** The build makes this a CommonJS module. */
declare const exports: Record<string, unknown>;

const parts = new Parts(exports);
Object.assign(self, { dovetileParts: parts });
// Comlink ignores this message.
addEventListener('message', ({ data }: MessageEvent<Partial<PartUrls>>) => {
  parts.urls = data.partUrls ?? parts.urls;
});
expose(new Tileset());
