// npm runs this before it packs the project, which includes installing it from git.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setPrepareScript } from './packed-manifest.js';
import { manifest, root } from './paths.js';
import './setup.js';

const { npm_command: command, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isSecondNpm } = process.env;
const packsTemporaryClone = !isSecondNpm && /[\\/]_cacache[\\/]tmp[\\/]git-clone[^\\/]*$/.test(root);

/**
 * For `npm install -g <git URL>`, npm runs a second npm in a temporary clone, to install its packages. That one
 * inherits `-g`, and so puts a link to the clone where the package is to go. The first npm then unpacks through the
 * link, deletes the clone and reports success. This puts the empty folder back, once the second npm has finished.
 * Dependencies that the first had installed there by then would be lost, so the package must have none.
 */
function unlinkTemporaryClone() {
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!existsSync(target) || !lstatSync(target).isSymbolicLink() || realpathSync(target) !== root) return;
  unlinkSync(target);
  mkdirSync(target);
}

/** With `--ignore-scripts`, npm 10 still runs this script without `postpack`. */
const runsPostpack = ['pack', 'publish'].includes(command) && process.env.npm_config_ignore_scripts !== 'true';

if (packsTemporaryClone && prefix) unlinkTemporaryClone();
if (runsPostpack) setPrepareScript(false);
