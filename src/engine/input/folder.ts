// Walks a folder and those below it.
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { shellWord } from '../../base/text.js';
import { partitionsOf } from './partitions.js';
import { isLitter, listNames } from './table-files.js';

const MAX_FILES = 100_000;

/** The files in and below a folder, relative to it. Links are followed, but not around in a circle. */
export function listFiles(root: string): string[] {
  const { files } = host();
  const found: string[] = [];
  function visit(prefix: string, above: readonly string[]): void {
    const folder = files.paths.join(root, prefix);
    const real = files.realPath(folder);
    if (above.includes(real)) return;
    for (const name of files.list(folder)) {
      // A link that leads nowhere counts as a file, so that a missing table is an error.
      const kind = files.status(files.paths.join(folder, name))?.kind ?? 'file';
      if (kind === 'folder' && !isLitter(`${name}/`)) visit(`${prefix}${name}/`, [...above, real]);
      if (kind === 'file' && found.push(prefix + name) > MAX_FILES) {
        throw new CsvjetError('limit-exceeded', 'the folder holds more than 100,000 files, which is the limit', {
          file: root,
          hint: 'give some of the folders in it',
        });
      }
    }
  }
  visit('', []);
  return found;
}

/**
 * Some files of a folder, less those that are only a link's way to another of them. Links to one file outside count
 * once for each partition, since a store such as git-annex keeps equal files only once.
 */
export function withoutRepeats(root: string, paths: readonly string[], events: Events): string[] {
  const { files } = host();
  const { join } = files.paths;
  const realRoot = files.realPath(root);
  const direct = new Set(paths.map((path) => join(realRoot, path)));
  const seen = new Set<string>();
  function isRepeat(path: string): boolean {
    const own = join(realRoot, path);
    const real = files.status(own) ? files.realPath(own) : own;
    if (real === own) return false;
    const key = JSON.stringify([real, ...partitionsOf(path)]);
    return direct.has(real) || seen.size === seen.add(key).size;
  }
  const repeats = new Set(paths.filter(isRepeat));
  if (repeats.size > 0) {
    const message = `left out ${listNames([...repeats])}: a link leads to a table that is read already`;
    const hint = `give ${shellWord(join(root, [...repeats][0]))} as well to read it twice`;
    events.tell({ code: 'linked-file', file: root, message, hint });
  }
  return paths.filter((path) => !repeats.has(path));
}
