// Runs the plugin with a stand-in for MapLibre, so that its tiles can be had as bytes, and with no WebGL.

/** Resolves to the source's info, its warnings and the SHA-256 of each tile, or to its error. */
export async function tilesOf({ DovetileSource }, data, options, addresses = []) {
  const [sources, warnings] = [new Map(), []];
  let answer;
  const map = {
    on: () => ({ unsubscribe() {} }),
    off() {},
    listens: () => true,
    fire() {},
    getPixelRatio: () => 1,
    isSourceLoaded: () => true,
    addSource: (id, given) => sources.set(id, { ...given, setUrl() {} }),
    getSource: (id) => sources.get(id),
    removeSource: (id) => sources.delete(id),
    getLayersOrder: () => [],
  };
  const addProtocol = (_, action) => {
    answer = action;
  };
  const ask = async (url) => (await answer({ url }, new AbortController())).data;
  const { warn } = console;
  console.warn = (message) => warnings.push(message);
  const source = new DovetileSource({ addProtocol }, data, options).addTo(map, 'id');
  try {
    const { layers, features } = await source.getInfo();
    const [template] = (await ask(sources.get('id').url)).tiles;
    const digests = {};
    for (const address of addresses)
      digests[address] = await digestOf(await ask(template.replace('{z}/{x}/{y}', address)));
    return { layers: layers.map(({ name }) => name), features, warnings, digests };
  } catch ({ code, message }) {
    return { code, message };
  } finally {
    source.remove();
    console.warn = warn;
  }
}

async function digestOf(bytes) {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}
