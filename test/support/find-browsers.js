import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const CHROME_ON_MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

/** The paths of the browsers to try: the one that `DOVETILE_BROWSER` names, or else those that are installed. */
export function findBrowsers() {
  if (process.env.DOVETILE_BROWSER) return [process.env.DOVETILE_BROWSER];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, CHROME_ON_MAC].filter((path) => existsSync(path));
}
