// The core's messages name the flags of the command line. A page has options in their place.

const RENAMED: Record<string, string> = {
  '-E': 'aggregate',
  '-M': 'maxTileBytes',
  '-x': 'exclude',
  '-y': 'include',
  '-z': 'maxZoom',
  '-Z': 'minZoom',
  '--generate-ids': 'generateId',
  '--source-layer': 'sourceLayers',
  '--no-independent': 'independent: false',
};

/** How an option takes what follows its flag. After any other flag comes the rest of the sentence. */
const VALUES: Record<string, (text: string) => string | undefined> = {
  crs: quoted,
  decimal: quoted,
  encoding: quoted,
  longEdges: quoted,
  on: quoted,
  snap: (text) => text,
  exclude: (text) => `[${quoted(text)}]`,
  aggregate: (text) => (text.includes(':') ? `[${quoted(text)}]` : undefined),
  rename: (text) => (text.includes('=') ? `[${quoted(text)}]` : undefined),
};

/** Text in quotes is the user's, and is matched only to be passed over. */
const QUOTE_OR_FLAG = /"[^"]*"|(?<=^|[ (])(--[a-z][a-z-]*|-[EMxyzZ])(?=$|[ ,;)]|\.(?: |$))(?: (?!-)([^ ,;]+))?/g;

export function inPluginWords(message: string): string {
  return message.replace(QUOTE_OR_FLAG, (whole, flag?: string, word?: string) => {
    if (!flag) return whole;
    const option = RENAMED[flag] ?? flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const value = word && Object.hasOwn(VALUES, option) && VALUES[option](word);
    return value ? `\`${option}: ${value}\`` : `\`${option}\`${whole.slice(flag.length)}`;
  });
}

function quoted(text: string): string {
  return `'${text}'`;
}
