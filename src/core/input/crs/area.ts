/** West, south, east and north, in degrees. West is above east across the antimeridian. */
export type Box = number[];

/** How many degrees of longitude or latitude, whichever is more, a position lies outside a box. */
export function degreesOutside(box: Box, longitude: number, latitude: number): number {
  const width = box[2] >= box[0] ? box[2] - box[0] : box[2] - box[0] + 360;
  const east = (((longitude - box[0]) % 360) + 360) % 360;
  return Math.max(0, Math.min(east - width, 360 - east), box[1] - latitude, latitude - box[3]);
}
