declare module 'polylabel' {
  /** The point farthest inside a polygon, to within `precision`, and its distance from the outline. */
  export default function polylabel(rings: number[][][], precision: number): [number, number] & { distance: number };
}
