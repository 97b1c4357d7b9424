import type { Map as MapLibreMap } from 'maplibre-gl';

/**
 * Gives each crack that a map really drew a halo, since a crack is a pixel wide at most. Every frame's red channel
 * is copied to a canvas over the map, which stage.css thresholds and blurs. Nothing else in palette.ts is red enough.
 */
export function addGlow(map: MapLibreMap): void {
  const frame = map.getCanvas();
  const glow = map.getContainer().appendChild(document.createElement('canvas'));
  glow.className = 'glow';
  const context = glow.getContext('2d', { alpha: false });
  if (!context) return;
  map.on('render', () => {
    if (frame.width === 0 || frame.height === 0) return;
    if (glow.width !== frame.width || glow.height !== frame.height)
      [glow.width, glow.height] = [frame.width, frame.height];
    context.globalCompositeOperation = 'source-over';
    context.drawImage(frame, 0, 0);
    context.globalCompositeOperation = 'multiply';
    context.fillStyle = 'red';
    context.fillRect(0, 0, glow.width, glow.height);
    // The rim that stage.css covers must not glow either. Half of the stroke, which is black, is on the canvas.
    context.lineWidth = 2 * Math.ceil(map.getPixelRatio());
    context.strokeRect(0, 0, glow.width, glow.height);
  });
}
