// The tables of coordinate systems, which scripts/worker-tables.js makes into modules.

declare module 'tables:geographic-systems' {
  const entries: import('../../src/core/input/crs/geodesy.ts').EsriEntry[];
  export default entries;
}

declare module 'tables:projected-systems' {
  export { default } from 'tables:geographic-systems';
}

declare module 'tables:codes' {
  const text: string;
  export default text;
}

declare module 'tables:datums' {
  export { default } from 'tables:codes';
}
