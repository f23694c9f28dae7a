// Installs and builds whatever is missing or stale.
import { join } from 'node:path';
import { install, step } from './install.js';
import { isFresh, root } from './paths.js';

const SOURCES = ['src', 'commands', 'scripts', 'package.json', 'package-lock.json'].map((path) => join(root, path));

/** Written last, so that a build that stopped half-way counts as none. */
const LAST_BUILT = join(root, 'dist/csvjet.1');

install(root);
if (!isFresh(LAST_BUILT, SOURCES)) step(process.execPath, ['scripts/build.js'], { cwd: root });
