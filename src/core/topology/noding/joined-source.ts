import { FloatList } from '../../base/lists.ts';
import { POINT, type Source } from '../../source/source.ts';
import { appendPath } from '../arcs/arcs.ts';
import { cut, pathsOf } from '../arcs/cut.ts';
import { findContacts } from './contacts.ts';
import { insert } from './insert.ts';

/** The source as the promise reads it: with each vertex that lies on an edge put into that edge. */
export function withTJunctions(source: Source): Source {
  const paths = pathsOf(source);
  const plain = cut(paths);
  const arcs = insert(plain, findContacts(plain).tJunctions.insertions());
  if (arcs === plain) return source;

  const xy = new FloatList(source.xy.length);
  const pathStart = new Int32Array(source.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let i = source.pathStart[path]; paths.pathType[path] === POINT && i < source.pathStart[path + 1]; i++) {
      xy.pushPair(source.xy[2 * i], source.xy[2 * i + 1]);
    }
    appendPath(arcs, arcs.references, arcs.pathStart[path], arcs.pathStart[path + 1], xy);
    pathStart[path + 1] = xy.length / 2;
  }
  return { ...source, xy: xy.view(), pathStart };
}
