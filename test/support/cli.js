import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { skipWithout } from './system.js';
import { until } from './waiting.js';

export const ROOT = join(import.meta.dirname, '../..');
export const BIN = join(ROOT, 'bin/csvjet.js');
/** On macOS the usual name of this folder is a link, and on Windows it may be a short form. */
const TEMPORARY = realpathSync.native(tmpdir());

/** Whether the folder is gone. A process that outlives its test may still be writing there. */
function remove(path) {
  try {
    rmSync(path, { recursive: true, force: true });
    return true;
  } catch (error) {
    if (['ENOTEMPTY', 'EBUSY', 'EPERM'].includes(error.code)) return false;
    throw error;
  }
}

/** A fresh folder with the given files, removed when the test ends. */
export function folder(files = {}) {
  if (Object.keys(files).some((name) => /[\0-\x1f"*:<>?|]/.test(name))) skipWithout('any character in a file name');
  const path = mkdtempSync(join(TEMPORARY, 'csvjet-test-'));
  onTestFinished(() => until(() => remove(path)));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  return path;
}

/** Runs a program. Options: `input`, `cwd`, `env`. */
export function run(command, args, { input = '', cwd, env } = {}) {
  const options = { input, cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(command, args, options);
  return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
}

/** Runs the built command. Options: `input`, `cwd`, `env`. */
export function csvjet(args, options) {
  return run(process.execPath, [BIN, ...args], options);
}

/** Runs a bash script in which `csvjet` is the built command. */
export function shell(script, options = {}) {
  skipWithout('bash');
  const env = { ...options.env, CSVJET_NODE: process.execPath, CSVJET_BIN: BIN };
  const prelude = 'csvjet() { "$CSVJET_NODE" "$CSVJET_BIN" "$@"; }\n';
  return run('bash', ['--norc', '-o', 'pipefail', '-c', prelude + script], { ...options, env });
}
