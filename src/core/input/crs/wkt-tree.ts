import { Unconvertible } from './system.ts';

/** `KEYWORD["text", 1.5, word, CHILD[…]]`. Keywords are in upper case. */
export interface WktNode {
  keyword: string;
  values: string[];
  children: WktNode[];
}

const TOKEN = /"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|[^\s,"[\]()]+/g;

/** Parses WKT 1 or 2. What follows the first node, such as the vertical system in Esri's .prj, is ignored. */
export function parseWkt(text: string): WktNode {
  const open: WktNode[] = [];
  for (const [token, quoted, keyword, closing] of text.matchAll(TOKEN)) {
    const parent = open.at(-1);
    if (keyword) {
      const node = { keyword: keyword.toUpperCase(), values: [], children: [] };
      parent?.children.push(node);
      open.push(node);
    } else if (!parent) break;
    else if (!closing) parent.values.push(quoted?.replaceAll('""', '"') ?? token);
    else if (open.pop() && open.length === 0) return parent;
  }
  throw new Unconvertible('its WKT is cut short or malformed');
}

export function childrenOf(node: WktNode | undefined, keyword: RegExp): WktNode[] {
  return node?.children.filter((child) => keyword.test(child.keyword)) ?? [];
}

export function childOf(node: WktNode | undefined, keyword: RegExp): WktNode | undefined {
  return childrenOf(node, keyword)[0];
}
