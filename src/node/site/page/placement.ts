export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

const GAP_PIXELS = 14;
const MARGIN_PIXELS = 8;

/**
 * Where a card goes: wholly on the screen, clear of the panel and of the place that it is about if there is room, and
 * otherwise as near to that place as can be.
 */
export function placeCard(
  anchor: { x: number; y: number },
  { width, height }: { width: number; height: number },
  screen: { width: number; height: number },
  panel: Box,
): Box {
  const within = (at: number, size: number, room: number) =>
    Math.max(MARGIN_PIXELS, Math.min(room - size - MARGIN_PIXELS, at));
  const tops = [anchor.y - height - GAP_PIXELS, anchor.y + GAP_PIXELS, anchor.y - height / 2];
  const lefts = [anchor.x - width / 2, anchor.x + GAP_PIXELS, anchor.x - width - GAP_PIXELS];
  const boxes = [...tops, panel.top - height - MARGIN_PIXELS, panel.bottom + MARGIN_PIXELS].flatMap((top) =>
    [...lefts, panel.right + MARGIN_PIXELS].map((left): Box => {
      const [x, y] = [within(left, width, screen.width), within(top, height, screen.height)];
      return { left: x, top: y, right: x + width, bottom: y + height };
    }),
  );
  const costOf = (box: Box): number => {
    const distance = Math.hypot(
      Math.max(0, box.left - anchor.x, anchor.x - box.right),
      Math.max(0, box.top - anchor.y, anchor.y - box.bottom),
    );
    return 1e4 * overlapOf(box, panel) + (distance < GAP_PIXELS / 2 ? 1e3 : Math.round(Math.max(GAP_PIXELS, distance)));
  };
  return boxes.reduce((best, box) => (costOf(box) < costOf(best) ? box : best));
}

function overlapOf(a: Box, b: Box): number {
  const width = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  return Math.max(0, width) * Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));
}
