import { CsvjetError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { isLitter } from './table-files.js';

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
