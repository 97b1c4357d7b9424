/** The build writes them in, and keeps this module a file of its own. */
declare const TILE_OPTION_PARTS: string;

/** The worker's parts for the rarer tile options, as a script. */
export const script: string = TILE_OPTION_PARTS;
