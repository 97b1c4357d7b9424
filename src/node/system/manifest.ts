import { readFileSync } from 'node:fs';

export const { description: DESCRIPTION, version: VERSION }: { description: string; version: string } = JSON.parse(
  readFileSync(new URL('../../../package.json', import.meta.url), 'utf8'),
);
