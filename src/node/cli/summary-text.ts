import { describeJoin } from '../../core/source/features/join/report.ts';
import { describeNotices } from '../../core/source/notices.ts';
import { layersOf } from '../archive/tilejson.ts';
import type { BuildSummary, ZoomSummary } from '../build/summary.ts';

/** The table by zoom, and what was written. `maxZoom` is the one that the user asked for, if any. */
export function formatSummary(
  summary: BuildSummary,
  { output, maxZoom }: { output: string; maxZoom?: number },
  seconds: number,
): string {
  const { zooms, features, outputBytes, precisionMetres, pieces } = summary;
  const names = layersOf(summary).map(({ id }) => id);
  const layerNames = `${names.length === 1 ? 'layer' : 'layers'} ${names.join(', ')}`;
  const content = `${counted(features, 'feature')} in ${layerNames}`;
  const lastZoom = `Last zoom ${summary.maxZoom}${maxZoom === undefined ? ', picked from the data (set it with -z)' : ''}`;
  const source = pieces === undefined ? '' : `, from ${counted(pieces, 'piece')}`;
  return [
    ...alignColumns([['zoom', 'tiles', 'vertices', 'bytes', 'largest tile', ''], ...zooms.map(rowOf)]),
    '',
    `${lastZoom}: accurate to ${formatMetres(precisionMetres)} on the ground.`,
    ...summary.joins.flatMap(describeJoin).map((sentence) => `${sentence}.`),
    ...describeNotices(summary.notices, 'unwanted').map((sentence) => `${sentence}.`),
    `Wrote ${output} (${formatBytes(outputBytes)}) in ${seconds.toFixed(1)} s${source}: ${content}.`,
  ].join('\n');
}

export function largestTileCells({ zoom, largestTile: tile }: Pick<ZoomSummary, 'zoom' | 'largestTile'>): string[] {
  return tile ? [formatBytes(tile.bytes), `${zoom}/${tile.x}/${tile.y}`] : [];
}

function rowOf(summary: ZoomSummary): string[] {
  const { zoom, tiles, vertices, bytes } = summary;
  return [`${zoom}`, formatCount(tiles), formatCount(vertices), formatBytes(bytes), ...largestTileCells(summary)];
}

/** Aligns figures on the right. The last column is a remark, and is left as it is. */
export function alignColumns(rows: string[][]): string[] {
  const widths = rows[0].slice(0, -1).map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padStart(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const units = ['kB', 'MB', 'GB', 'TB'];
  let value = bytes / 1000;
  for (; value >= 999.95 && units.length > 1; value /= 1000) units.shift();
  return `${value.toFixed(1)} ${units[0]}`;
}

export function formatMetres(metres: number): string {
  const [value, unit] = metres >= 1000 ? [metres / 1000, 'km'] : metres >= 1 ? [metres, 'm'] : [metres * 100, 'cm'];
  return `${Number(value.toPrecision(3))} ${unit}`;
}
