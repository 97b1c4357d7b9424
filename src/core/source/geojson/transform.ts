import type { Geometry, Position } from 'geojson';

/** Takes a position as a file has it to longitude and latitude, which are NaN where there is no such place. */
export type Transform = (x: number, y: number) => Position;

/** A coordinate system as a file names it: a code, a URN, a PROJ string, WKT or PROJJSON. */
export type Crs = string | Record<string, unknown>;

/** Gives the transform for what a file says of its system, or nothing where its positions can stay as they are. */
export type TransformFor = (crs: Crs | undefined, place: () => string) => Transform | undefined;

/** The system that a GeoJSON object names in the `crs` member of the 2008 specification, or in one of its drafts. */
export function crsMemberOf(object: unknown): Crs | undefined {
  const crs = (object as { crs?: string | { properties?: Record<string, unknown> } } | null)?.crs;
  if (!crs || typeof crs === 'string') return crs || undefined;
  const { name, urn, code, href } = crs.properties ?? {};
  return namesNothing(crs) ? undefined : String(name ?? urn ?? code ?? href ?? JSON.stringify(crs));
}

/** Some programs write the member with blanks, for a layer that has no system. */
function namesNothing({ type, properties, ...others }: Record<string, unknown>): boolean {
  return Object.values({ ...others, ...(properties as object) }).every((value) => value === null || value === '');
}

/** A copy of a well-formed geometry with every position replaced. */
export function mapPositions(geometry: Geometry, replace: (position: Position) => Position): Geometry {
  if (geometry.type === 'GeometryCollection') {
    const geometries = geometry.geometries.map((member) => member && mapPositions(member, replace));
    return { type: geometry.type, geometries };
  }
  const map = (list: unknown[]): unknown[] =>
    typeof list[0] === 'number' ? replace(list as Position) : (list as unknown[][]).map(map);
  return { type: geometry.type, coordinates: map(geometry.coordinates) } as Geometry;
}
