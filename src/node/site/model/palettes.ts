// Any two colours of one legend stay apart for readers with protanopia, deuteranopia or tritanopia. A test checks it.

export const BACKGROUND = '#f6f5f1';
export const INK = '#1f2933';
/** Polygons that are only the ground for coloured points or lines. */
export const LAND = '#e3e1d9';
export const LAND_EDGE = '#c2bfb4';
export const NO_DATA = '#d9d9d9';
/** Beside the ramps in which the pale one would be lost. */
export const DARK_NO_DATA = '#b4b4b4';
export const OTHER = '#2b2b2b';

/** ColorBrewer's YlGnBu, by Cynthia Brewer. */
export const AREA_RAMP = ['#ffffcc', '#c7e9b4', '#7fcdbb', '#41b6c4', '#1d91c0', '#225ea8', '#0c2c84'];
/** Points and lines are too small to be seen in a pale colour, and may lie on areas. */
export const MARK_RAMP = ['#ffd978', '#fca636', '#ee7040', '#cf3f5a', '#9c1f7a', '#5e1a8c', '#23124f'];
/** ColorBrewer's PuOr: three classes below zero, and three above. */
export const DIVERGING_RAMP = ['#b35806', '#f1a340', '#fee0b6', '#d8daeb', '#998ec3', '#542788'];

/** Paul Tol's nine muted colours, and then each the farthest from all before it. */
export const CATEGORIES = (
  '#44aa99 #ddcc77 #cc6677 #332288 #88ccee #117733 #aa4499 #999933 #882255 ' +
  '#8888ee #5555bb #224422 #dd9977 #554400 #662266 #9988cc'
).split(' ');

/** For layers in one colour, from Okabe and Ito's set. */
export const LAYERS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#333333'];

/** For text on a colour. */
export function inkOn(color: string): string {
  return isDark(color) ? '#ffffff' : '#0b1118';
}

/** The colour itself, moved away from the ink's, so that the text can also be read where it overhangs. */
export function haloOn(color: string): string {
  const channels = channelsOf(color).map((channel) => Math.round(isDark(color) ? 0.65 * channel : (channel + 255) / 2));
  return `rgb(${channels.join(', ')})`;
}

function isDark(color: string): boolean {
  const [red, green, blue] = channelsOf(color);
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
}

function channelsOf(color: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}
