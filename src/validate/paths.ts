import { host } from '../base/host.js';

/** A file's path with `/` between its names, as CI services, globs and stored files want it. */
export function portablePath(file: string): string {
  const { normalize, sep } = host().files.paths;
  return normalize(file).replaceAll(sep, '/');
}

/** One spelling for all routes to a file: absolute, with links followed and the letter case that is on disk. */
export function canonicalPath(path: string): string {
  const { files } = host();
  return files.status(path) ? files.realPath(path) : files.paths.resolve(path);
}

/** An absolute path, and then each folder above it. */
export function* upwardsFrom(path: string): Generator<string> {
  for (let at = path, below = ''; at !== below; below = at, at = host().files.paths.dirname(at)) yield at;
}
