// The bytes that were released. A digest may be changed only on purpose, with the reason in the commit: one that
// changes by itself means that users' tiles have changed. Tiles are hashed uncompressed, as gzip differs between
// versions of Node. Zoom ranges, which only a build reads, have their digests in node.test.js.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { feature as fromTopology } from 'topojson-client';
import { expect, test } from 'vitest';
import { simplifyGeoJson, simplifyPolyline, TileIndex } from '../../src/index.ts';
import { bricks, collection, crossings, jigsaw, oddities, points, sieve, wiggles } from './sources.js';

const TILES = [
  ['counties', {}, 'e8ed4d37f2488e335a29d3741adab9e73bb4e8548204192128cc928358ad8dc3'],
  ['countries', {}, 'a01c22eb9ca37b022b77f4c8a7d8fbe31ee2dda49006c90774828875041a0d58'],
  ['crossings', {}, 'ec6bc654bf97e9300b87b0f248c7a489b7bcd1fab7abc0dd39ddd2567df55957'],
  ['settled', {}, 'fb0e7e3fd94f0ce2e62971778a60b2160c0074bff9c08481b3fb9747320458e8'],
  ['sieve', {}, '3e9354dfb124abf19fe195bf447cac44e7648689ff6e1839ff685456bab87cfa'],
  ['bricks', {}, '5231828c0a2c085a46e778245f38378e062ad2ed02d5f3490ca597b632e0bf77'],
  ['wiggles', {}, 'be104b0ecf247f3ce01e98ed7e4c42bb7b998ef6ed8d6f65768db337b25c74a5'],
  ['oddities', {}, '1f7b025a4d9aaa1af1865baae54f20a6fed5f371bf224dca2ba9d98e6355c41d'],
  ['counties', { method: 'digital-strip' }, 'e23efb484156a1f1a5b84a1988c09cc27183adaf94ea78f69801e1c9836d4b46'],
  ['crowded', { method: 'digital-strip' }, '1c167eb1fefe6ca0b3c84a69dc873a950ebca0439c305ec384e310d5e74a9874'],
  ['counties', { method: 'shortest-path' }, '371d61f9cc91fbf372a349f40ddf49eaa105468738841adc32afb9f5a487211a'],
  ['crowded', { method: 'shortest-path' }, '6b01c63672f67bb585bab2a014b386560a06fd408ae2189057f7ccb9fbc0a401'],
  ['counties', { method: 'sleeve' }, 'c9172207aea888772c9209e99ef92122a2eb13e94929a9cdf7bc9651915868ea'],
  ['crowded', { method: 'sleeve' }, '0a95bc63026ba35c2f10eca38b634434c8cc1d491281593a03ac04be24417844'],
  ['counties', { method: 'sleeve-wide' }, '3b1b4122e50869ddc2eca88f21a53c1eef7bbfe122e65a62e9c0104bfaa7446d'],
  ['crowded', { method: 'sleeve-wide' }, '1637e6273695ec8fce2bb0683543e942099c75e8998b82885f9b37743b502260'],
  ['counties', { method: 'sleeve-centred' }, '8349beb4a6262f1d8628f4bc92593da348f8df8e141bdfebedb8e37482e6e286'],
  ['crowded', { method: 'sleeve-centred' }, '315752d7e1918d9d9fbc35458faa8a17d2974f967701209a9ac0a1856d7aae4c'],
  ['counties', { method: 'sum-area' }, '62207b7e15dba8a076204986a84568213dab982fd9b0ec35f48a3467e06c1cbc'],
  ['crowded', { method: 'sum-area' }, '54790805b8e107ff98f1d9a5bbe2baa159da2bddfc7fcb701682d7fb69c02d64'],
  ['counties', { method: 'sum-area-approx' }, 'fd4e195e5cb2e89868e0cf8ad588fdb93ccb222cae1766571b526ce69fd5173e'],
  ['crowded', { method: 'sum-area-approx' }, '7d9de06007f8fffea92ad948f559b4b84502e9ca207df6eca440bf7a098338c2'],
  ['counties', { method: 'diff-area' }, 'f5a47b0447691327e4a9007e36279e7fbf8209924beb19d44896b08756976f9e'],
  ['crowded', { method: 'diff-area' }, 'ddb923f7355d17b5c99b8ed8373884be0903e0bd1dfa8a2227a55b910e5a5a00'],
  ['counties', { method: 'douglas-peucker' }, '55dd86200caeb11160a6a6b9738fc18b31e0f7c851c32fe31e4e58aae070c547'],
  ['crowded', { method: 'douglas-peucker' }, 'b20d1e1e9ede3b133f680f1d1f521d2cbfc965fa69a4f15e18572317f13c64c8'],
  ['crowded', {}, 'cac442bffd647d8f3d059ee70aa777920b854bbf6d9a2e8f11321182567926b3'],
  ['counties', { topology: 'detours' }, '9564c7caf52474d44c4755bf227281a1953d970f77110327ff1fbd0200ab88d4'],
  ['crowded', { topology: 'detours' }, 'e016944f63e64619978f3e96ae31bb07b66f8ffec1ffecc1e351c750ee215a81'],
  ['wiggles', { topology: 'detours' }, '950b134429bc2862c9eb061816c29946043dd9786d66b730997649f445e4f229'],
  [
    'crowded',
    { method: 'digital-strip', topology: 'detours' },
    '87ad134b7b2b3886bcf7c678ad1d1434df5b8e221f60f247cc667e7a371b4607',
  ],
  [
    'crowded',
    { method: 'sleeve-centred', topology: 'detours' },
    '8ad039427b615e1f898ea430f4f2741b0c4962bbc634cf11c782729bc02bf32d',
  ],
  [
    'crowded',
    { method: 'diff-area', topology: 'detours' },
    '5e1df93243dc37ae3862688a47f23929e37ce3c366d40fdcc6401b19383d5000',
  ],
  ['counties', { topology: 'off' }, 'f72254316f3168d8330d7f35dc9a2e0d446df33aa7cdb292b12c8ba302181dbc'],
  ['crowded', { topology: 'off' }, 'c7ed67e4fd76b022313dc04fd2dac21c42fe41158fd2d94f71fcf0f3872b42e5'],
  ['wiggles', { topology: 'off' }, 'f1555c4b9d729529566592c96798ddb8e912ffc2ea914b5c980b621365ad42fe'],
  [
    'crowded',
    { method: 'digital-strip', topology: 'off' },
    'ef42caad5811332e84f2c8e2ea2b2a82f7fa4ac9f8b542c0322e2033e5f7b238',
  ],
  [
    'crowded',
    { method: 'sleeve-centred', topology: 'off' },
    'b38cb09581ba5d2d55c52d26546296eacf6072de6cfc53a943c9a088b21aca7e',
  ],
  [
    'crowded',
    { method: 'diff-area', topology: 'off' },
    '4343ca44a44a2166d4e95339d4d09254e88a6151952bdaa99320cfa77936acd2',
  ],
  ['countries', { topology: 'detours' }, 'ab3698c04209b4e1dde458ceac59b2cd852aef3b83093b5bab69244f01a48af1'],
  [
    'countries',
    { method: 'douglas-peucker', extent: 1024 },
    '6d17852c8502f6e418370af911cd2f1a166ed61fbf30b4e336cff75b45adc8d0',
  ],
  [
    'settled',
    { method: 'sum-area', areaTolerance: 4 },
    '984b3162cbcc825a93496ba8fd950e8dfb72f2c043aa4ff1eeb0d6067f0731c3',
  ],
  ['settled', { minZoom: 3, maxZoom: 4 }, '0bdb20e779504d4ca764f1dd1b575abf8ba6374ef35c350a22e4741399b03845'],
  ['settled', { maxZoom: undefined }, '402543fe6453371dbfe4a47040168a937c275e3f9a0fd50b63f17a86f9e59786'],
  ['settled', { extent: 1024 }, 'b155834024e71cdd17709cbab6183b5dd579f4f48391df74cdc82197cb6f5610'],
  ['settled', { extent: 2048 }, '72adf24324f7c05446c5611aca5131f65cdeae2c58b225c7c07727569534ea3d'],
  ['settled', { extent: 4096 }, 'cd204f4dc2c67f10971fe1328c436e5a6728f82a2c6bc2b4e5387e83f2e14062'],
  ['crossings', { extent: 1024 }, 'a763fd17c2022b299631b39dce8cdaa2cad66976a5cf045bbeb2c030a24f2499'],
  ['wiggles', { extent: 1024 }, 'cc9404d9481fdfc72de44ac008eaba7c3624c9f176f998985fd67a8a4740a993'],
  ['oddities', { buffer: 0 }, 'd6fe94992328abfa2a2a9fa3a12c1294b19f1e6248866d8a2625cfce2d2544a9'],
  ['settled', { buffer: 0 }, 'f220ca27010dd32ab22795b92802600eda552e310a0dd6b6b063dc257e17d135'],
  ['settled', { buffer: 1024 }, '95d0c181e8f2e90176610efacb7c895c4cf0f65a6c93dae6aed3c61492149e23'],
  ['settled', { pixelRatio: 2 }, '377daba0c8a46736dfe1b7b20a2aa9bb48d8ecd71d857ec88208a5154c0a7971'],
  ['counties', { pixelRatio: 0.5 }, '8f0ef5ef2db1c71ba743e69e3b3cff1a6bfd6a8717c2407ed539ed783d442aa6'],
  ['bricks', { snap: 50 }, '3fb9d58950f0b67619efbbb86e6fec81bc146742f6eb595a64c7b016053fd764'],
  ['bricks', { snap: 500 }, '7b8b26abb1b8c3e7629f868c8d1590f632659d18fa45821e6fcb3196fae27748'],
  ['bricks', { snap: 500, borders: true }, 'd19e5a51bbd4911808081c5927ac02afb10a4537621c1609fb4f7af2d828ed1a'],
  ['counties', { borders: true }, '5403a0567e094074964b12403a716e70e19da35980b40d8a67eae1a4009e2645'],
  [
    'settled',
    { borderProperties: ['name', 'row'] },
    '9f1364a89d69c7ff61866f6c38bf0f7b1c8acc82f654785446c1dfe29b92a7ad',
  ],
  ['counties', { labels: true }, '3aa438e7578f22ce001946663ea5b8672e69f153f2cfcee9ac7301fe865bb7b1'],
  ['oddities', { borders: true, labels: true }, 'd542391f35955c7f70b2c7dbb695c99762a54fdefea97b98d01fcbe7bebf645b'],
  ['counties', { maxTileBytes: 4000 }, 'ca2e89358812e096fa653651b0e9609c8b27dfb58eb92ae987b4e096c2ad5007'],
  ['settled', { maxTileBytes: 3000, labels: true }, '89a650dc9628ebb7339931e62ff097f5bbc34dfddf79c1a968da7e3f4e11bb32'],
  ['crossings', { maxTileBytes: 12000 }, '0a2f3222701e4e42642adcc395d4d4166b1e0319dc2cd297748a3508b32e8728'],
  ['sieve', { cutHoles: true }, 'b745df6b694bcdb03133d1f215da56a816b48de2d7f741c76ff87f89f7da0a74'],
];

const SUBDIVISIONS = [
  ['counties', { zoom: 4, method: 'digital-zone' }, '67f0446325e54327876d9316c1009bf8bfc49be7ebf47d3b0eb2fc7ed9c13788'],
  [
    'counties',
    { zoom: 4, method: 'digital-strip' },
    'db7a1457687672f4226ef33f5ca89da689ba72285f888ad89b0e02b2837c01bc',
  ],
  [
    'counties',
    { zoom: 4, method: 'shortest-path' },
    '5d7eeef9e71c70728e97b7b29a80d89d8524d25548f2264b1b78cc33304e8f55',
  ],
  ['counties', { zoom: 4, method: 'sleeve' }, '29c75df9fd05f121041cbe7040262229e7ff0b6497376b5e4ce4a04a357684f4'],
  ['counties', { zoom: 4, method: 'sleeve-wide' }, 'ab2e95d9942082ec496cc5e9f80ef7355934167c5672c1cba5339208ff7b51c5'],
  [
    'counties',
    { zoom: 4, method: 'sleeve-centred' },
    '43130161c4ef60912298f07e524dbece2e462add8213baa2d3893ae83496bd6a',
  ],
  ['counties', { zoom: 4, method: 'sum-area' }, '96a5e9ac7d834acdbd8a4dc162e1d4df7d7d2b71fbb816ad4e6d4ac3c34490b7'],
  [
    'counties',
    { zoom: 4, method: 'sum-area-approx' },
    'c328ee6f332cd0d161e571a8aeaff535a38edbacc7b4d620e50c4e1ead4278f2',
  ],
  ['counties', { zoom: 4, method: 'diff-area' }, '14d29120d0ff353f4c4f05d722c1931d5efb6effda9d7c1e02b601a177c4ef80'],
  [
    'counties',
    { zoom: 4, method: 'douglas-peucker' },
    'cb9fa52b16125c215f0b80a3079f7bda213435ea323d7dc31c682ab8a3346dfa',
  ],
  ['counties', { tolerance: 2000 }, '1f0bdc7b9b6b0252e535432a52d67a3f71e6169a26382382f80f4af59c8763fb'],
  [
    'counties',
    { tolerance: 2000, method: 'diff-area', areaTolerance: 1e6 },
    '7abf44944c8baf02c37d3a1598866064db76226319774231783f32b2d50f832a',
  ],
  ['countries', { zoom: 1.5 }, '15cdfdaf50dad8d818c8771863f92682c4d2c88d77cf2aa8c8a703e27f584302'],
  ['crowded', { zoom: 2 }, '7d728adfc4b053ee80aa0d8aa9c4e05eb05f2482cbaa93e089f5ce617a88f3c7'],
  ['crowded', { zoom: 2, topology: 'detours' }, '3667e00acaf9b83e67349bdb36049f164978d99f65a8b1dd8df89cfcabb958e1'],
  ['crowded', { zoom: 2, topology: 'off' }, '3a012914fae67f1f7cc4416e6c88bab23d3d6435cda730c0df16c5814603a657'],
  ['settled', { zoom: 3 }, '735c30b05ff2c9c38d0eccecb93ce5a2bf30adf3314ce399e72b56af0b973048'],
  ['bricks', { tolerance: 500 }, 'ca6db714505a07174651cca68c567d82813dac44e8159c943dc88468784c434a'],
  ['oddities', { zoom: 0 }, 'fb5aae1b6a1f095f1b96c3e37477e4cb2020c352265a8d6db65e7402c0a461a0'],
];

const POLYLINES = [
  [{ method: 'digital-zone', tolerance: 0.125 }, '888a7a1184647f7171e1b99a8eb845549cd351e3bf03c1cb6f6c7cdb8568cb38'],
  [{ method: 'digital-strip', tolerance: 0.125 }, '245747bb5512109a11bfad933203eb29a959db42d4a5dbaf36ac222d7af7f378'],
  [{ method: 'shortest-path', tolerance: 0.125 }, '6af87be204bc2cfffd9168442f6342dc3bf333c03a31fdeeea028c384d7a8939'],
  [{ method: 'sleeve', tolerance: 0.125 }, '573c20ebeee92c3d27510bc23dd3b53546870faefa3c635599fe991dac9228c3'],
  [{ method: 'sleeve-wide', tolerance: 0.125 }, '7c990c57cc05d4bd8dea8e0d2d01a5f244f7a549a988709f7b2c106bc527bfc4'],
  [{ method: 'sleeve-centred', tolerance: 0.125 }, '2056382a0db5f2ccc3fd800a92490c218bb0e7e6f233bba82e69bc7a3bafc091'],
  [
    { method: 'sum-area', tolerance: 0.125, areaTolerance: 0.01 },
    '8cd82008ce9a6d437079e9d690aaa8d79ae815d36fc81ea817dfc6888923cdbc',
  ],
  [
    { method: 'sum-area-approx', tolerance: 0.125, areaTolerance: 0.01 },
    '1fddccc36a96782ec352d92c50f9a75591b67814eb47a4c70f45a88443e45320',
  ],
  [
    { method: 'diff-area', tolerance: 0.125, areaTolerance: 0.01 },
    '71a3ce9d4252df914c6644f1081adfc3860f5b75e264f54b50c1c7394cf5a83a',
  ],
  [{ method: 'douglas-peucker', tolerance: 0.125 }, '4ad97428e00e4eed6082a287f36c4ec22d578ca340c573d36db62fbd1d8e252a'],
  [{ method: 'diff-area', areaTolerance: 0.05 }, 'bca41c2cbf87fa366c23302ce87947219ca98cb49d6b5319fef52910ea9526db'],
];

const require = createRequire(import.meta.url);

function atlas(file, object, isWanted = () => true) {
  const topology = require(file);
  return collection(fromTopology(topology, topology.objects[object]).features.filter(isWanted));
}

/** Delaware, the District of Columbia, Maryland and Virginia, with its enclaves; and the Aleutians, which cross 180°. */
const isChosen = ({ id }) => /^(10|11|24|51|02016)/.test(id);

/** Each source's layers, and its last zoom. */
const SOURCES = {
  counties: () => [
    {
      counties: atlas('us-atlas/counties-10m.json', 'counties', isChosen),
      states: atlas('us-atlas/counties-10m.json', 'states', isChosen),
    },
    6,
  ],
  countries: () => [{ countries: atlas('world-atlas/countries-110m.json', 'countries') }, 3],
  crossings: () => [{ lines: crossings() }, 5],
  settled: () => [{ cells: jigsaw(), points: points() }, 5],
  crowded: () => [{ cells: jigsaw(3, 32), points: points(), lines: wiggles(6, 96) }, 4],
  sieve: () => [{ sieve: sieve() }, 4],
  bricks: () => [{ bricks: bricks() }, 10],
  wiggles: () => [{ lines: wiggles(12, 256) }, 6],
  oddities: () => [{ oddities: oddities() }, 4],
};

/** Every tile of the first six zooms, and after them the children of those that hold something. */
function* tilesOf(index, z = 0, x = 0, y = 0) {
  const bytes = index.getTileBytes(z, x, y);
  if (bytes) yield [`${z}/${x}/${y}`, bytes];
  if (z === index.info.maxZoom || (z >= 5 && !bytes)) return;
  for (const child of [0, 1, 2, 3]) yield* tilesOf(index, z + 1, 2 * x + (child & 1), 2 * y + (child >> 1));
}

const digestOfJson = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

test.each(TILES)('the tiles of %s with %o are those that were released', (source, options, digest) => {
  const [layers, maxZoom] = SOURCES[source]();
  const tiles = [...tilesOf(new TileIndex(layers, { maxZoom, ...options }))];
  expect(tiles.length).toBeGreaterThan(1);
  const hash = createHash('sha256');
  for (const [address, bytes] of tiles) hash.update(`${address} ${bytes.length}\n`).update(bytes);
  expect(hash.digest('hex')).toBe(digest);
});

test.each(SUBDIVISIONS)('simplifyGeoJson makes of %s with %o what was released', (source, options, digest) => {
  const [layers] = SOURCES[source]();
  const given = collection(Object.values(layers).flatMap(({ features }) => features));
  const { features } = simplifyGeoJson(given, options);
  expect(features).toHaveLength(given.features.length);
  expect(
    digestOfJson(
      features.map(({ geometry }) => geometry.coordinates ?? geometry.geometries.map(({ coordinates }) => coordinates)),
    ),
  ).toBe(digest);
});

test.each(POLYLINES)('simplifyPolyline with %o keeps the points that were released', (options, digest) => {
  const lines = [wiggles().features[0].geometry.coordinates, jigsaw().features[0].geometry.coordinates[0]];
  const simplified = lines.map((line) => simplifyPolyline(line, options));
  expect(simplified.flat().length).toBeLessThan(lines.flat().length);
  expect(digestOfJson(simplified)).toBe(digest);
});
