// Installs and builds whatever is missing or stale. Its chatter goes to stderr, so that stdout stays the command's.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { isFresh, root } from './paths.js';

function step(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(2);
}

const inRoot = (...paths) => paths.map((path) => join(root, path));

if (!isFresh(join(root, 'node_modules/.package-lock.json'), [])) {
  step('npm', ['ci', '--include=dev', '--ignore-scripts'], { shell: process.platform === 'win32' });
}
if (!isFresh(join(root, 'dist/cli/main.cjs'), inRoot('src', 'commands', 'scripts', 'package.json'))) {
  step(process.execPath, ['scripts/build.js']);
}
