import { readView } from './page/address.ts';
import { connectData, connectPickers, connectZoom } from './page/controls.ts';
import { Demo } from './page/demo.ts';
import { byId } from './page/dom.ts';
import { createMaps } from './page/maps.ts';
import { clearProblem, showProblem, showProgress } from './page/notices.ts';

const FILE_LOST =
  'This view was of a file of your own, which a reload or a link does not keep. Choose “Your file…” to open it again.';

async function start(): Promise<void> {
  const view = readView(location.hash);
  const maps = await createMaps(view.camera);
  for (const map of Object.values(maps)) map.on('error', ({ error }) => showProblem(error));

  const demo = new Demo(maps, view);
  connectData(demo);
  connectPickers(demo, view);
  connectZoom(demo, maps.baseline);
  await demo.open(view.data, { keepsView: true });
  if (view.isFileLost) showProblem(FILE_LOST);
}

byId('problem-close').addEventListener('click', clearProblem);
// Only a visitor changes the fragment this way, by pasting a link to another view.
addEventListener('hashchange', () => location.reload());

start().catch((error: Error) => {
  showProgress();
  showProblem(`The maps could not start. They need a browser with WebGL 2. (${error.message})`);
});
