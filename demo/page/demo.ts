import { SAMPLE_NAMES } from '../model.ts';
import { type Algorithm, type View, writeView } from './address.ts';
import { Comparison } from './comparison.ts';
import { type Dataset, type Input, openDataset } from './dataset.ts';
import { byId } from './dom.ts';
import { Editor } from './editor.ts';
import { Lens } from './lens.ts';
import { cameraOf, type Maps } from './maps.ts';
import { clearProblem, showProblem, showProgress } from './notices.ts';
import { Play } from './play.ts';
import { nameOf } from './read-file.ts';
import { SAMPLES } from './samples.ts';
import { Swipe } from './swipe.ts';

/** Browsers limit how often a page may change its URL. */
const URL_DELAY_MS = 200;
const FIT_PADDING_PIXELS = 48;

/** What is on show, and how it changes. */
export class Demo {
  readonly play: Play;
  private readonly maps: Maps;
  private readonly swipe = new Swipe(() => this.keepInUrl());
  private readonly glow = byId<HTMLInputElement>('halo');
  private readonly lens: Lens;
  private readonly editor: Editor;
  private algorithm: Algorithm;
  private dataset?: Dataset;
  private comparison?: Comparison;
  private loading?: AbortController;
  private urlTimer?: ReturnType<typeof setTimeout>;

  constructor(maps: Maps, { method, topology, compact, swipePercent, hasGlow, lens }: View) {
    this.maps = maps;
    this.algorithm = { method, topology, compact };
    this.play = new Play(maps.baseline);
    this.editor = new Editor(maps.baseline, () => this.play.stop());
    this.lens = new Lens(maps.baseline, () => {
      this.comparison?.magnify();
      this.keepInUrl();
    });
    this.swipe.moveTo(swipePercent);
    this.glow.checked = hasGlow;
    this.glow.addEventListener('change', () => this.keepInUrl());
    if (lens) this.lens.place(lens);
    maps.baseline.on('move', () => {
      this.comparison?.measure();
      this.keepInUrl();
    });
  }

  /** Shows other data, once it has proved sound. Of several calls, the last wins. */
  async open(input: Input, { keepsView = false } = {}): Promise<void> {
    this.loading?.abort();
    this.loading = new AbortController();
    const { signal } = this.loading;
    clearProblem();
    showProgress(`Reading ${titleOf(input)}…`);
    try {
      const dataset = await openDataset(input, signal);
      this.loading = undefined;
      this.replaceDataset(dataset, keepsView);
    } catch (error) {
      if (signal.aborted) return;
      this.loading = undefined;
      showProgress();
      showProblem(error);
      if (this.dataset) showChoice(this.dataset);
    }
  }

  showLayer(layer: string): void {
    const input = this.dataset?.input;
    if (typeof input === 'object') this.open({ ...input, layer, warnings: [] });
  }

  setAlgorithm(algorithm: Algorithm): void {
    this.algorithm = algorithm;
    this.comparison?.close();
    if (this.dataset) this.compare(this.dataset);
  }

  private replaceDataset(dataset: Dataset, keepsView: boolean): void {
    this.comparison?.close();
    this.comparison = undefined;
    this.dataset?.close();
    this.dataset = dataset;
    this.editor.setDataset(dataset);
    showChoice(dataset);
    if (!keepsView) this.goTo(dataset);
    this.compare(dataset);
    const { input, notices } = dataset;
    if (typeof input === 'string') return;
    const warnings = [...input.warnings, ...notices.map((notice) => `${input.name}: ${notice}`)];
    if (warnings.length > 0) showProblem(...warnings);
  }

  private goTo({ input, bounds }: Dataset): void {
    this.play.stop();
    this.lens.isPlacedByVisitor = false;
    if (typeof input === 'string') this.maps.baseline.jumpTo(SAMPLES[input].camera);
    else this.maps.baseline.fitBounds(bounds, { padding: FIT_PADDING_PIXELS, animate: false });
  }

  private compare(dataset: Dataset): void {
    showProgress(`Tiling ${titleOf(dataset.input)} both ways…`);
    this.comparison = new Comparison(this.maps, this.lens, dataset, this.algorithm, (sights) => {
      if (!this.loading) showProgress();
      this.lens.seek(sights, this.swipe.percent);
    });
    this.keepInUrl();
  }

  private keepInUrl(): void {
    clearTimeout(this.urlTimer);
    this.urlTimer = setTimeout(() => {
      if (!this.dataset) return;
      const fragment = writeView({
        ...this.algorithm,
        data: kindOf(this.dataset),
        camera: cameraOf(this.maps.baseline),
        swipePercent: this.swipe.percent,
        hasGlow: this.glow.checked,
        lens: this.lens.isPlacedByVisitor ? this.lens.position : undefined,
      });
      history.replaceState(null, '', fragment);
    }, URL_DELAY_MS);
  }
}

const kindOf = ({ input }: Dataset): View['data'] => (typeof input === 'string' ? input : 'file');

function titleOf(input: Input): string {
  if (typeof input === 'string') return SAMPLES[input].title;
  return Array.isArray(input) ? nameOf(input) : input.name;
}

/** Sets the buttons, and the picker that a file of several layers has. */
function showChoice(dataset: Dataset): void {
  for (const name of [...SAMPLE_NAMES, 'file']) {
    byId(`data-${name}`).setAttribute('aria-pressed', `${name === kindOf(dataset)}`);
  }
  const file = typeof dataset.input === 'string' ? undefined : dataset.input;
  const names = [...(file?.layers.keys() ?? [])];
  byId('layer').replaceChildren(...names.map((name) => new Option(name, name, false, name === file?.layer)));
  byId('layer-picker').hidden = names.length < 2;
}
