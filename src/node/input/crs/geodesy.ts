import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Geodesy } from '../../../core/input/crs/geodesy.ts';
import { type ProjectionOrCause, projectionOrCause } from '../../../core/input/crs/projection.ts';

const require = createRequire(import.meta.url);

export const NODE_GEODESY: Geodesy = {
  proj4: () => require('proj4'),
  geographicSystems: () => require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems,
  projectedSystems: () => require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems,
  table: (name) => readFileSync(new URL(`../../../core/input/crs/tables/${name}.jsonl`, import.meta.url), 'utf8'),
};

export const lookUpProjection: ProjectionOrCause = (crs) => projectionOrCause(NODE_GEODESY, crs);
