// Reads the manual's Markdown, as far as the tests of it need.
import { readFileSync } from 'node:fs';

const FENCED = /^```(\w*)\n(.*?)^```$/gms;

export const readPage = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

export const withoutCodeBlocks = (markdown) => markdown.replace(FENCED, '');

export const codeBlocksOf = (markdown) =>
  [...markdown.matchAll(FENCED)].map(([, language, code]) => ({ language, code }));

/** The text under each heading, up to the next of any level, by the anchor that GitHub gives the heading. */
export function sectionsOf(markdown) {
  const sections = new Map();
  const blocks = [...markdown.matchAll(FENCED)];
  const isInCode = ({ index }) => blocks.some((block) => index > block.index && index < block.index + block[0].length);
  const headings = [...markdown.matchAll(/^#+ (.+)$/gm)].filter((heading) => !isInCode(heading));
  for (const [i, heading] of headings.entries()) {
    const slug = slugOf(heading[1]);
    let anchor = slug;
    for (let repeat = 1; sections.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    sections.set(anchor, markdown.slice(heading.index + heading[0].length, headings[i + 1]?.index));
  }
  return sections;
}

export const slugOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
