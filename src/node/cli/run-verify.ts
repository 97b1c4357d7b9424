import { DovetileError } from '../../core/base/errors.ts';
import { type FaultKind, POINTS, PROMISE } from '../../core/tools/verify/checks/report.ts';
import { describeFault } from '../../core/tools/verify/describe-fault.ts';
import { describeTotals, describeUnchecked } from '../../core/tools/verify/describe-report.ts';
import { type VerifiedZoom, type VerifyOptions, type VerifyReport, verify } from '../tools/verify.ts';
import { type InputFlags, takeInputs } from './take-inputs.ts';

interface VerifyFlags
  extends Omit<VerifyOptions, 'tileset' | 'inputs' | 'limitPixels' | 'onZoom' | 'onWarning'>,
    InputFlags {
  source?: string[];
  /** That of the config file. */
  output?: string;
  limit?: number;
  json?: boolean;
}

const HEADINGS = ['zoom', '  tiles', 'error px', 'limit px', ...POINTS, '  digest'];
const FAULTS_SHOWN = 3;

export async function runVerify(
  path: string | undefined,
  { source = [], output, limit, json, ...flags }: VerifyFlags,
): Promise<void> {
  const tileset = path ?? output;
  if (tileset === undefined) throw new DovetileError('BAD_OPTION', 'there is no tileset; name it before --source');
  const { inputs, options } = takeInputs(source, flags, '--source FILE');
  // A zoom can take a while, so each row is printed when it is known.
  let rows = 0;
  const printRow = (zoom: VerifiedZoom): void => {
    if (rows++ === 0) console.log(formatRow(HEADINGS));
    console.log(formatRow(cellsOf(zoom)));
  };
  const onWarning = (message: string): void => console.error(`warning: ${message}`);
  const onZoom = json ? undefined : printRow;
  const report = await verify({ ...options, tileset, inputs, limitPixels: limit, onZoom, onWarning });
  console.log(json ? JSON.stringify(report, null, 2) : ['', ...worstFaults(report), ...verdict(report)].join('\n'));
  if (!report.ok) process.exitCode = 1;
}

function cellsOf(zoom: VerifiedZoom): string[] {
  const faults = POINTS.map((point) =>
    zoom.checked.includes(point) ? formatCount(countOf([zoom], PROMISE[point])).replace(/^0$/, 'ok') : '-',
  );
  const pixels = [zoom.errorPixels, zoom.limitPixels].map((value) => value.toFixed(3));
  return [`${zoom.zoom}`, formatCount(zoom.tiles), ...pixels, ...faults, zoom.digest.slice(0, 8)];
}

function formatRow(cells: string[]): string {
  return cells.map((cell, column) => cell.padStart(HEADINGS[column].length)).join('  ');
}

function worstFaults({ zooms }: VerifyReport): string[] {
  const faults = zooms.flatMap((zoom) => zoom.faults).sort((a, b) => (b.pixels ?? 0) - (a.pixels ?? 0));
  return POINTS.flatMap((name) => {
    const found = PROMISE[name].filter((kind) => countOf(zooms, [kind]) > 0);
    if (found.length === 0) return [];
    const counts = found.map((kind) => `${formatCount(countOf(zooms, [kind]))} ${kind}`).join(', ');
    const worst = found.flatMap((kind) => faults.filter((fault) => fault.kind === kind).slice(0, FAULTS_SHOWN));
    return [`${name}: ${counts}`, ...worst.map((fault) => `  ${describeFault(fault)}`), ''];
  });
}

function verdict({ ok, zooms, unchecked }: VerifyReport): string[] {
  const total = countOf(zooms, Object.values(PROMISE).flat());
  const hint =
    'Some features match none of the source. If the tiler changed their properties, name one it kept with --key.';
  return [
    ...(countOf(zooms, ['unknown']) > 0 ? [hint] : []),
    ...describeTotals(zooms),
    ...unchecked.map(describeUnchecked),
    'One tileset cannot show that it is Repeatable: compare the digests of two builds.',
    ok ? 'No faults.' : `${formatCount(total)} ${total === 1 ? 'fault' : 'faults'}.`,
  ];
}

function countOf(zooms: VerifiedZoom[], kinds: readonly FaultKind[]): number {
  return zooms.flatMap(({ counts }) => kinds.map((kind) => counts[kind])).reduce((sum, count) => sum + count, 0);
}

function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}
