// The thread that reads a source for the server.

import { describeJoin } from '../../core/source/features/join/report.ts';
import { describeNotices } from '../../core/source/notices.ts';
import type { SharedTiling } from '../../core/tiler/sharing.ts';
import { shareTiling } from '../../core/tiler/sharing.ts';
import { type Described, layersOf } from '../archive/tilejson.ts';
import type { Input } from '../input/formats/input.ts';
import { openTiler } from '../input/open-tiler.ts';
import { offerTasks } from '../system/thread.ts';
import type { OnDemandOptions } from './options.ts';
import { centerOfSource } from './source-center.ts';

export interface ReadResult {
  shared: SharedTiling;
  described: Described;
  warnings: string[];
}

interface ReadTask {
  inputs: Input[];
  options: OnDemandOptions;
  sharesOptions?: boolean;
}

async function read({ inputs, options, sharesOptions }: ReadTask): Promise<ReadResult> {
  const warnings: string[] = [];
  const tiler = await openTiler(inputs, options, {
    sharesOptions,
    onWarning: (warning) => warnings.push(warning),
    onJoin: (report) =>
      warnings.push(
        ...describeJoin(report)
          .slice(1)
          .map((flaw) => `joining ${report.table}: ${flaw}`),
      ),
  });
  const { notices, advice, concessions } = tiler.info;
  // As in a build's metadata, a zoom before or after all features is left out.
  const layers = layersOf(tiler.info);
  const minZoom = Math.min(...layers.map(({ minzoom }) => minzoom));
  const maxZoom = Math.max(...layers.map(({ maxzoom }) => maxzoom));
  const info = { ...tiler.info, minZoom, maxZoom };
  const centering = centerOfSource({ ...tiler, info }, options.center);
  return {
    shared: shareTiling(tiler),
    described: { ...info, center: centering.center },
    warnings: [...warnings, ...describeNotices(notices), ...advice, ...concessions, ...centering.warnings],
  };
}

export interface ReadTasks {
  read: typeof read;
}

offerTasks((): ReadTasks => ({ read }));
