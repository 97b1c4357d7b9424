/** The share by which a tiler's measure of a length or an area may differ, as it puts crossings on the lattice. */
const PRECISION = 1e-4;

export const mayBeUnder = (size: number, least: number): boolean => size < least * (1 + PRECISION);
export const mayBeAtLeast = (size: number, least: number): boolean => size >= least * (1 - PRECISION);
