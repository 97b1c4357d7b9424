// The colours of the maps and the magnifier. style.css repeats those that its legend shows.

export const SEA = '#070d18';
export const CRACK = '#ff2d78';
/** A visitor's lines and points. */
export const MARK = '#2fd9e8';
export const SOURCE_LINE = '#ffffff';
export const KEPT = '#ffd166';
export const ZONE = '#7fe7d6';

/** Quiet, so that only a crack is loud. Neighbours get different ones, since a stroke would hide the cracks. */
export const TINTS = ['#17324d', '#1c4161', '#142a42', '#214d6d', '#18394f', '#24456b', '#1b3558', '#1c475e'];
