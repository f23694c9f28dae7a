import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const root = dirname(import.meta.dirname);

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

export const manifest = readJson(join(root, 'package.json'));

function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return 0;
  if (!stats.isDirectory()) return stats.mtimeMs;
  const names = readdirSync(path).filter((name) => name !== 'node_modules');
  return Math.max(stats.mtimeMs, ...names.map((name) => lastChange(join(path, name))));
}

/** Whether `target` exists and was written after every one of `sources`, files or folders, last changed. */
export function isFresh(target, sources) {
  const written = lastChange(target);
  return written > 0 && sources.every((source) => lastChange(source) <= written);
}
