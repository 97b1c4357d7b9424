import initGeos from 'geos-wasm';

const geos = await initGeos({ noticeHandler() {} });
const reader = geos.GEOSGeoJSONReader_create();

function read({ geometry }) {
  const json = JSON.stringify(geometry);
  const text = geos.Module._malloc(json.length + 1);
  geos.Module.stringToUTF8(json, text, json.length + 1);
  const pointer = geos.GEOSGeoJSONReader_readGeometry(reader, text);
  geos.Module._free(text);
  return pointer;
}

function withGeometries(features, ask) {
  const geometries = features.map(read);
  const answer = ask(geometries);
  for (const geometry of geometries) geos.GEOSGeom_destroy(geometry);
  return answer;
}

export const isValid = (feature) => withGeometries([feature], ([geometry]) => geos.GEOSisValid(geometry) === 1);

/** For every two features, which of GEOS's predicates hold. */
export function relationsOf(features) {
  const relation = (a, b) =>
    ['Intersects', 'Touches', 'Contains', 'Overlaps'].filter((name) => geos[`GEOS${name}`](a, b) === 1).join();
  return withGeometries(features, (all) => all.flatMap((a, n) => all.slice(n + 1).map((b) => relation(a, b))));
}
