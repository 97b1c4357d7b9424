/** Strings among the children become text nodes, so nothing from a tileset is ever parsed as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Type extends HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** An attribution is HTML by convention. A parsed document runs nothing and loads nothing. */
export function textOf(html: string): string {
  return new DOMParser().parseFromString(html, 'text/html').body.textContent ?? '';
}

export function swatchOf(color: string, shape = ''): HTMLElement {
  const swatch = element('i', { className: `swatch ${shape}` });
  swatch.style.background = color;
  return swatch;
}
