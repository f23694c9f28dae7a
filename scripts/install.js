import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from './paths.js';

/** Runs a step of set-up with its output on stderr, so that stdout stays the command's. Exits if it fails. */
export function step(command, args, options) {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`csvjet: set-up failed at: ${command} ${args.join(' ')}${error ? ` (${error.message})` : ''}`);
  process.exit(2);
}

/** Whether `folder` has each package of its lock file. Optional ones may be missing, being for other platforms. */
export function isInstalled(folder) {
  const record = join(folder, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(join(folder, 'package-lock.json')).packages).every(([path, { version, optional }]) =>
    path in installed ? installed[path].version === version : path === '' || optional,
  );
}

/** The npm that started this script passes its settings on, and they may be those of `-g`, `--dry-run` or `-s`. */
const SETTINGS = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false', '--loglevel=warn'];

/** Installs the packages of the lock file in `folder`, unless they are there. */
export function install(folder) {
  if (isInstalled(folder)) return;
  const args = ['ci', '--include=dev', '--include=optional', '--ignore-scripts', '--no-audit', '--no-fund'];
  step('npm', [...args, ...SETTINGS], { cwd: folder, shell: process.platform === 'win32' });
}
