export const FONT = 'Inter';

/** The parts of the font, with the characters that each is used for. Other scripts come from the visitor's own fonts. */
export const FONT_RANGES: Readonly<Record<string, string[]>> = {
  latin: ['U+0-FF', 'U+131', 'U+152-153', 'U+2000-206F', 'U+20AC', 'U+2122', 'U+2212'],
  vietnamese: ['U+1EA0-1EF9'],
  'latin-ext': ['U+100-2BA', 'U+1E00-1E9F'],
  greek: ['U+370-3FF'],
  cyrillic: ['U+400-45F', 'U+490-491', 'U+4B0-4B1'],
  'cyrillic-ext': ['U+460-52F'],
};

export function fontFileOf(part: string): string {
  return `inter-${part}.woff2`;
}
