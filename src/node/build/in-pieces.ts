import type { Settings } from '../../core/base/options.ts';
import { Chooser } from '../../core/generalise/choose/chooser.ts';
import { groundsOf, waitsForNextZoom } from '../../core/generalise/choose/grounds.ts';
import { type Holding, joinInventory } from '../../core/generalise/inventory/join-inventory.ts';
import { needsInventory, schemeOf, viewsOf } from '../../core/generalise/scheme.ts';
import { checkTileCount, joinCensuses } from '../../core/tiler/census.ts';
import { countCrowded } from '../../core/tiler/crowded.ts';
import { describeTileset } from '../../core/tiler/describe.ts';
import { Fitting } from '../../core/tiler/fitting.ts';
import { searchLastZoom } from '../../core/tiler/last-zoom.ts';
import { PieceChoices } from '../../core/tiler/pieces/piece-choices.ts';
import { TilesetSurvey } from '../../core/tiler/stats/tileset-survey.ts';
import { needsSurvey } from '../../core/tiler/stats/zoom-survey.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Undrawn } from '../../core/tiler/undrawn.ts';
import { joinNearMisses } from '../../core/topology/snapping/near-misses.ts';
import { joinSnappings } from '../../core/topology/snapping/snap.ts';
import { Attempts, type Outcome } from './attempts.ts';
import { getPlan, type Joined, type Outset, planOnce, type Stock } from './pieces/plans.ts';
import { PORTION } from './pieces/portions.ts';
import { withBoundsIn, withCountsIn } from './region/described.ts';
import type { StepRunner } from './step-runner.ts';
import { needsHealing } from './steps/heal.ts';
import type { JoinReport } from './steps/join.ts';
import type { BuildTiles, StoredRuns } from './stored-runs.ts';

/** Pieces whose borders are joined. */
export interface JoinedPieces {
  info: TilesetInfo;
  makeTiles(): Promise<BuildTiles>;
}

/** What the zooms are made from. */
interface Makings extends Joined {
  steps: StepRunner;
  attempts: Attempts;
  /** Missing if no zoom merges or drops features. */
  stock?: Stock;
}

/**
 * The pipeline of `createTiler`, step by step over the pieces of a source that has been read into a work folder. Between
 * steps it adds up what the pieces report. It skips what an earlier run has done, and removes what no step needs.
 */
export async function joinPieces(steps: StepRunner): Promise<JoinedPieces> {
  const { folder } = steps;
  const outset = getPlan(folder, 'outset');
  const { bbox } = outset;
  const header = withBoundsIn(outset.header, bbox);
  const covers = await planOnce(folder, 'sourceCovers', () => divide(steps, outset));
  folder.discard('sort');
  await planOnce(folder, 'covers', async () =>
    needsHealing(outset) ? steps.reportsOf(await steps.run('heal'), 'cover') : covers,
  );
  const joined = await planOnce(folder, 'joined', () => join(steps, outset));
  folder.discard('gather', 'heal');
  const stock = needsInventory(outset.options) ? await planOnce(folder, 'stock', () => takeStock(steps)) : undefined;

  const makings = { ...joined, steps, stock, attempts: new Attempts(steps, joined.scheme, bbox) };
  const settings = await withLastZoom(outset, makings);
  checkTileCount(joined.census, settings);
  const whole = describeTileset(header, joined, settings);
  const info = bbox ? withCountsIn(whole, bbox, joined.countsInBox) : whole;
  return { info, makeTiles: () => makeTiles(makings, settings) };
}

async function divide(steps: StepRunner, { groups }: Outset): Promise<Float64Array[]> {
  await steps.runParts('sort', Array(groups).fill(false));
  steps.folder.discard(PORTION);
  return steps.reportsOf(await steps.run('gather'), 'cover');
}

async function join(steps: StepRunner, { header, options }: Outset): Promise<Joined> {
  const reports = steps.reportsOf<JoinReport>(await steps.run('join'), 'report');
  const census = joinCensuses(reports.map((report) => report.census));
  return {
    census,
    scheme: schemeOf(header.layers, census.layers, options),
    nearMisses: joinNearMisses(reports.flatMap(({ nearMisses }) => (nearMisses ? [nearMisses] : []))),
    countsInBox: reports.flatMap(({ countsInBox }) => (countsInBox ? [countsInBox] : [])),
    snapped: options.snap > 0 ? joinSnappings(steps.reportsOf(steps.jobsOf('heal'), 'report')) : undefined,
  };
}

async function takeStock(steps: StepRunner): Promise<Stock> {
  const jobs = steps.jobsOf('join');
  const holdings = steps.reportsOf<Holding>(jobs, 'holding');
  return { holdings, inventory: joinInventory(holdings, (piece) => steps.folder.get(jobs[piece], 'inventory')) };
}

async function withLastZoom(
  { options, header }: Outset,
  { census, scheme, stock, attempts }: Makings,
): Promise<Settings> {
  const search = searchLastZoom(options, census);
  let step = search.next();
  while (!step.done) {
    const settings = step.value;
    const chooser = stock && new Chooser(groundsOf(stock.inventory, scheme, settings), settings.maxZoom);
    const { crowded } = await attempts.make({
      settings,
      zooms: [settings.maxZoom],
      choices: choicesOf(chooser, stock),
      isTrial: true,
    });
    step = search.next(countCrowded(crowded, header.layers));
  }
  return step.value;
}

/** As `prepareZoom` for each zoom, the deepest first. Those of a view share an attempt, until one must be thinned. */
async function makeTiles({ steps, attempts, scheme, stock }: Makings, settings: Settings): Promise<BuildTiles> {
  const grounds = stock && groundsOf(stock.inventory, scheme, settings);
  const isLimited = settings.maxTileBytes !== Infinity;
  const made: { zoom: number; outcome: Outcome; isThinned: boolean }[] = [];
  const surveys = new TilesetSurvey({ scheme, settings });
  let undrawn: Undrawn[] = [];
  const attempt = async (zooms: number[], chooser: Chooser | undefined): Promise<Outcome> => {
    const isLast = !isLimited && zooms[0] === settings.minZoom;
    const outcome = await attempts.make({ settings, zooms, choices: choicesOf(chooser, stock), isLast });
    undrawn = outcome.undrawn;
    return outcome;
  };

  let thinnedPoints: Uint8Array | undefined;
  for (const view of viewsOf(scheme, settings).reverse()) {
    let shared: Outcome | undefined;
    for (const zoom of view.toReversed()) {
      const inherited = waitsForNextZoom(grounds, zoom, settings) ? thinnedPoints : undefined;
      const chooser = grounds && (isLimited || !shared) ? new Chooser(grounds, zoom, inherited) : undefined;
      if (!chooser?.isThinned) shared ??= await attempt(view.slice(0, view.indexOf(zoom) + 1), chooser);
      let outcome = (!chooser?.isThinned && shared) || (await attempt([zoom], chooser));
      const fitting = chooser && new Fitting(chooser, scheme, settings);
      while (fitting?.thin(outcome.crowded.filter((tile) => tile.zoom === zoom))) {
        if (outcome !== shared) attempts.forget(outcome);
        outcome = await attempt([zoom], chooser);
      }
      thinnedPoints = chooser?.thinnedPoints;
      if (needsSurvey({ scheme, settings }, zoom, chooser?.isThinned)) surveys.add(attempts.surveyOf(outcome));
      made.unshift({ zoom, outcome, isThinned: chooser?.isThinned ?? false });
    }
  }
  steps.folder.discard('join');

  const storedRuns: StoredRuns = async function* () {
    for (const { outcome, zoom, isThinned } of made) yield* attempts.runsOf(outcome, zoom, isThinned);
    steps.checkClaim();
  };
  return { storedRuns, undrawn: () => undrawn, tilestats: () => surveys.finish() };
}

function choicesOf(chooser: Chooser | undefined, stock: Stock | undefined): PieceChoices | undefined {
  const choice = chooser?.choice();
  return choice && stock && new PieceChoices(choice, stock.inventory, stock.holdings);
}
