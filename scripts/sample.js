// Tiles the counties and states of the United States into out/, with the command that a user would type.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';

const atlas = createRequire(import.meta.url)('us-atlas/counties-10m.json');

mkdirSync('out', { recursive: true });
const inputs = ['counties', 'states'].map((layer) => {
  const collection = feature(atlas, atlas.objects[layer]);
  // The atlas's ids are FIPS codes such as "04015". A tile's ids are numbers, so the text becomes a property.
  for (const place of collection.features) {
    place.properties.fips = place.id;
    place.id = Number(place.id);
  }
  const path = `out/${layer}.geojson`;
  writeFileSync(path, JSON.stringify(collection));
  return path;
});

const args = ['build', ...inputs, '-o', 'out/us.pmtiles', '--force'];
console.log(`$ dovetile ${args.join(' ')}\n`);
process.exitCode = spawnSync(process.execPath, ['dist/cli/main.js', ...args], { stdio: 'inherit' }).status ?? 1;
