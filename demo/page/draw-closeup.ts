import { type Closeup, LENS_PIXELS, type LensPath, type Side } from '../model.ts';
import { CRACK, KEPT, SEA, SOURCE_LINE, TINTS, ZONE } from '../palette.ts';
import { byId } from './dom.ts';

type Context = CanvasRenderingContext2D;

/** Paints one side's magnifier. Lengths are in magnified pixels. */
export function drawCloseup(side: Side, closeup: Closeup): void {
  const canvas = byId<HTMLCanvasElement>(`closeup-${side}`);
  canvas.width = canvas.height = Math.round(canvas.clientWidth * Math.max(2, devicePixelRatio));
  const context = canvas.getContext('2d');
  if (!context) return;
  const scale = canvas.width / LENS_PIXELS;
  context.scale(scale, scale);
  context.lineCap = context.lineJoin = 'round';

  drawMap(context, closeup, 1 / scale);
  stroke(context, gridLines(closeup.gridOffset), `${SOURCE_LINE}24`, 0.03);
  // geojson-vt knows no zones.
  if (side === 'dovetile') drawZones(context, closeup.zones);
  const drawnPaths = closeup.drawn.flatMap(({ paths }) => paths);
  stroke(context, drawnPaths, KEPT, 0.045);
  stroke(context, [...closeup.borders, ...closeup.coasts, ...closeup.lines], SOURCE_LINE, 0.055);
  drawVertices(context, drawnPaths);
}

/** The layers of map-style.ts. */
function drawMap(context: Context, { borders, coasts, drawn }: Closeup, hairline: number): void {
  context.fillStyle = SEA;
  context.fillRect(0, 0, LENS_PIXELS, LENS_PIXELS);
  stroke(context, borders, CRACK, 3);
  stroke(context, coasts, SEA, 4);
  for (const { tint, paths } of drawn.filter(({ isPolygon }) => isPolygon)) {
    context.fillStyle = TINTS[tint];
    context.fill(pathOf(paths));
    // A canvas always antialiases, which would let the loud colour through between polygons that fit.
    stroke(context, paths, TINTS[tint], 1.5 * hairline);
  }
}

function drawZones(context: Context, zones: LensPath[]): void {
  const closed = zones.map((zone) => [...zone, zone[0], zone[1]]);
  context.fillStyle = `${ZONE}2b`;
  for (const zone of closed) context.fill(pathOf([zone]));
  stroke(context, closed, `${ZONE}80`, 0.03);
}

function drawVertices(context: Context, paths: LensPath[]): void {
  const dots = paths.flatMap((path) =>
    path.flatMap((x, i) =>
      i % 2 === 0 && isNearLens(x, path[i + 1]) ? [[x, path[i + 1], x + 1e-3, path[i + 1]]] : [],
    ),
  );
  stroke(context, dots, SEA, 0.38);
  stroke(context, dots, KEPT, 0.27);
}

const isNearLens = (...point: number[]): boolean => point.every((at) => at > -1 && at < LENS_PIXELS + 1);

function gridLines([x, y]: Closeup['gridOffset']): LensPath[] {
  return Array.from({ length: LENS_PIXELS }, (_, n) => [
    [x + n, 0, x + n, LENS_PIXELS],
    [0, y + n, LENS_PIXELS, y + n],
  ]).flat();
}

function stroke(context: Context, paths: LensPath[], colour: string, width: number): void {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke(pathOf(paths));
}

function pathOf(paths: LensPath[]): Path2D {
  const whole = new Path2D();
  for (const path of paths) {
    whole.moveTo(path[0], path[1]);
    for (let i = 2; i < path.length; i += 2) whole.lineTo(path[i], path[i + 1]);
  }
  return whole;
}
