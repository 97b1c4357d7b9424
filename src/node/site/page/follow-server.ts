import { fetchJson } from './fetch-json.ts';
import type { MapPage } from './map-page.ts';
import type { Problems } from './problems.ts';

const POLL_MILLISECONDS = 1000;
const PATIENCE_MILLISECONDS = 15_000;

interface Health {
  tilesets: { name: string; version: string; error?: string }[];
}

/** Shows what the server has, through its reloads and restarts. */
export async function followServer(page: MapPage, problems: Problems): Promise<never> {
  let [shownVersions, wasLost] = ['', false];
  const refresh = async (): Promise<void> => {
    const { tilesets }: Health = await fetchJson('health', AbortSignal.timeout(PATIENCE_MILLISECONDS));
    const stale = tilesets.filter(({ error }) => error !== undefined);
    const lines = stale.map(({ name, error }) => `${name} was not reloaded, so its old data is shown: ${error}`);
    problems.set('reload', lines.join('\n'));
    const versions = tilesets.map(({ version }) => version).join();
    if (versions !== shownVersions) await page.show(await fetchJson('viewer/map.json'));
    else if (wasLost) page.retryTiles();
    shownVersions = versions;
  };
  for (;;) {
    if (!document.hidden || shownVersions === '') {
      const failure = await refresh().catch((error: Error) => error);
      const isSilent = failure instanceof TypeError || failure instanceof DOMException;
      problems.set('server', isSilent ? 'The server does not answer.' : failure?.message);
      wasLost = failure !== undefined;
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
}
