import type { Level } from '../../base/figure-rules.ts';
import { PairTable } from '../../base/pair-table.ts';
import { idOfGroup } from '../../source/columns.ts';
import { LINE, POINT } from '../../source/source.ts';
import { NOBODY } from '../../topology/sides.ts';
import type { Parts } from './parts.ts';

/** Makes a unit of a layer's polygons, and of its lines, for each value of a level's key. Those that touch become one part. */
export function dissolve(parts: Parts, layer: number, levels: Level[], level: number): void {
  const { units, inventory } = parts;
  const { featureLayer, featureType, featureStart, levelGroups } = inventory;
  const members = [...units.keys()].filter(
    (f) =>
      featureLayer[f] === layer &&
      featureType[f] !== POINT &&
      units[f] !== NOBODY &&
      featureStart[f + 1] > featureStart[f],
  );
  // A border's level is read from the unit's name, so that should be a member that has the higher keys.
  const keyless = levels.slice(0, level).map(({ key }) => idOfGroup(key));
  const keysLacked = (feature: number): number => keyless.filter((id, n) => levelGroups[n][feature] === id).length;
  const groups = new PairTable();
  const groupOf = (feature: number): number => groups.number(levelGroups[level][feature], featureType[feature]);
  const names: number[] = [];
  for (const feature of members) {
    const group = groupOf(feature);
    if (group === names.length || keysLacked(feature) < keysLacked(names[group])) names[group] = feature;
  }
  for (const feature of members) units[feature] = names[groupOf(feature)];

  const joinLine = lineJoinerOf(parts);
  for (const feature of members) {
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      if (featureType[feature] === LINE) joinLine(path);
      else joinRing(parts, path);
    }
  }
}

function joinRing(parts: Parts, ring: number): void {
  const { contactStart, neighbours } = parts.inventory;
  for (let n = contactStart[ring]; n < contactStart[ring + 1]; n++) {
    if (parts.unitOf(neighbours[n]) === parts.unitOf(ring)) parts.join(ring, neighbours[n]);
  }
}

/** Gives a function that joins a line to those of its unit that it has been given, and that end where it does. */
function lineJoinerOf(parts: Parts): (line: number) => void {
  const { lineEnds } = parts.inventory;
  const [places, ends] = [new PairTable(), new PairTable()];
  const firstLines: number[] = [];
  return (line) => {
    for (let at = 4 * line; at < Math.min(4 * line + 4, lineEnds.length); at += 2) {
      const end = ends.number(places.number(lineEnds[at], lineEnds[at + 1]), parts.unitOf(line));
      firstLines[end] ??= line;
      parts.join(line, firstLines[end]);
    }
  };
}
