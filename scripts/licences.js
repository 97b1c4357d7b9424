import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The terms of the packages that these files come from. */
export function licencesOf(files) {
  // Some packages hold copies of others, without their terms. Those are read where npm has installed them.
  const names = new Set(files.flatMap((file) => file.match(/^.*node_modules\/((@[^/]+\/)?[^/]+)/)?.[1] ?? []));
  const termsOf = (folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(folder, file), 'utf8') : `By ${author?.name ?? author}\n`;
    return `${name} ${version} (${license})\n\n${text}`;
  };
  return [...names].map((name) => termsOf(join('node_modules', name))).join('\n\n');
}
