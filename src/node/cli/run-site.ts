import { type SiteOptions, writeSite } from '../site/site.ts';
import { Interruption } from './interruption.ts';
import { counted, formatBytes } from './summary-text.ts';

interface SiteFlags extends Omit<SiteOptions, 'tilesets' | 'signal' | 'onWarning'> {
  quiet?: boolean;
}

export async function runSite(tilesets: string[], { quiet, ...options }: SiteFlags): Promise<void> {
  const interruption = new Interruption();
  interruption.defer();
  const { files, bytes } = await writeSite({
    ...options,
    tilesets,
    signal: interruption.signal,
    onWarning: (message) => console.error(`warning: ${message}`),
  }).finally(() => interruption.release());

  if (quiet) return;
  const folder = /^[\w./:\\-]+$/.test(options.output) ? options.output : `"${options.output}"`;
  console.log(`Wrote ${options.output} (${formatBytes(bytes)}): ${counted(files, 'file')}.`);
  console.log(`Upload it to any static host. To see it first, run: npx http-server ${folder} -a 127.0.0.1`);
}
