// npm 11 warns whoever installs a package that has a `prepare` script, and an install from git needs one to build.
// So the script takes itself out of package.json while the project is packed, and `postpack` puts it back.
import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.js';

const path = join(root, 'package.json');

/** The file keeps its time, so that the build stays fresh. */
export function setPrepareScript(isPresent) {
  const { atime, mtime } = statSync(path);
  const manifest = JSON.parse(readFileSync(path, 'utf8'));
  manifest.scripts.prepare = isPresent ? 'node scripts/prepare.js' : undefined;
  writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`);
  utimesSync(path, atime, mtime);
}
