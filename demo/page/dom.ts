/** An element that index.html is known to have. */
export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no element "${id}"`);
  return element as T;
}

/** Follows a pointer from when it goes down on an element until it lets go, in pixels from the corner of `frame`. */
export function onDrag(element: HTMLElement, frame: HTMLElement, move: (x: number, y: number) => void): void {
  element.addEventListener('pointerdown', ({ pointerId }) => element.setPointerCapture(pointerId));
  element.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (!element.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = frame.getBoundingClientRect();
    move(clamp(clientX - left, 0, width), clamp(clientY - top, 0, height));
  });
}

export function onKeys(element: HTMLElement, actions: Record<string, () => void>): void {
  element.addEventListener('keydown', (event) => {
    if (!Object.hasOwn(actions, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[event.key]();
  });
}

export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
