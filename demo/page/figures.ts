import { type Figures, SIDES, type Side, type TileAddress } from '../model.ts';
import { byId } from './dom.ts';

const count = (value: number): string => value.toLocaleString('en-US');
const bytes = (value: number): string =>
  value < 10_000 ? `${count(value)} B` : `${count(Math.round(value / 1000))} kB`;

export function describeError({ errorPixels, isErrorCapped }: Pick<Figures, 'errorPixels' | 'isErrorCapped'>): string {
  return isErrorCapped ? `over ${Math.round(errorPixels)} px` : `${errorPixels.toFixed(2)} px`;
}

/** The error that Dovetile's method never passes. */
export function showBound(limitPixels: number): void {
  byId('bound-dovetile').textContent = `${limitPixels.toFixed(2)} px`;
}

export function showFigures(figures: Record<Side, Figures>, tiles: TileAddress[]): void {
  for (const side of SIDES) {
    const { tornEdges, vertices, gzippedBytes } = figures[side];
    byId(`torn-${side}`).textContent = count(tornEdges);
    byId(`torn-${side}`).classList.toggle('is-torn', tornEdges > 0);
    byId(`error-${side}`).textContent = describeError(figures[side]);
    byId(`vertices-${side}`).textContent = count(vertices);
    byId(`bytes-${side}`).textContent = bytes(gzippedBytes);
  }
  const number = tiles.length === 1 ? 'tile' : `${tiles.length} tiles`;
  byId('measured').textContent = `Measured just now, in the ${number} in view at zoom ${tiles[0].zoom}`;
}

/** Dims the figures while they are not those of the view. */
export function markFiguresStale(isStale: boolean): void {
  byId('figures').setAttribute('aria-busy', `${isStale}`);
}
