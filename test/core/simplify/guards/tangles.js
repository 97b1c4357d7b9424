// Maps that tangle when each line is simplified by itself to 20 pixels. Drawn in the pixels of shapes.js.
import { line, seeded } from '../../../support/shapes.js';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const polar = (radius, angle) => [256 + radius * Math.cos(angle), 256 + radius * Math.sin(angle)];

/** The contours of a hill with spurs, three pixels apart. */
export function nestedContours(levels = 8, vertices = 120) {
  const random = seeded(1);
  return times(levels, (level) => {
    const ring = times(vertices, (i) => {
      const angle = (2 * Math.PI * i) / vertices;
      return polar(70 + 3 * level + 25 * Math.sin(5 * angle + level / 30) + 9 * Math.sin(11 * angle) + random(), angle);
    });
    return line([...ring, ring[0]]);
  });
}

/** Estkowski and Mitchell's figure 2: bows that nest, and could each be one segment. */
export function nestedBows(count = 10, heightOf = () => 15) {
  return times(count, (n) =>
    line(times(41, (i) => [100 + 5 * i, 200 + 2 * n + heightOf(n) * Math.sin((Math.PI * i) / 40)])),
  );
}

/** The same chains, with the inner ones just too deep for one segment. */
export const nestedChains = () => nestedBows(10, (n) => 23 - n);

/** Their figure 5: a short chain forces a detour on one blade, which forces one on the next, all the way round. */
export function fanBlades(count = 40, edges = 2) {
  const spacing = (2 * Math.PI) / count;
  const blade = (turn) =>
    times(edges + 1, (i) => polar(20 + (80 * i) / edges, spacing * (turn + 1.5 * Math.sin((Math.PI * i) / edges))));
  return [...times(count, blade), blade(0.4).slice(0, edges / 2 + 1)].map(line);
}
