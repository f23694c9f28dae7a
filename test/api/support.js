import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folder, ROOT } from '../support/cli.js';

export const PETS = 'kind,legs,sound\ndog,4,"woof, woof"\nbird,2,"tweet\ntweet"\nfish,0,\n';

/** The error that `action` throws. */
export function thrown(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** A reference to a new file in a folder of its own. With no content, the file is not made. */
export function newFile(content, name = 'f.csv') {
  return { path: join(folder(content === undefined ? {} : { [name]: content }), name) };
}

export const numberedRows = (count) => `n,text\n${Array.from({ length: count }, (_, n) => `${n},row ${n}\n`).join('')}`;

export const seesOpenFiles = process.platform === 'linux';

export function isOpen({ path }) {
  return readdirSync('/proc/self/fd').some((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`) === path;
    } catch {
      return false;
    }
  });
}

/** Lets everything that is not waiting for the test run as far as it can. */
export async function settle() {
  for (let turn = 0; turn < 200; turn++) await new Promise(setImmediate);
}

/** A project with these files, in which csvjet and zod are installed. */
export function project(files) {
  const cwd = folder(files);
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/csvjet'), 'junction');
  symlinkSync(join(ROOT, 'node_modules/zod'), join(cwd, 'node_modules/zod'), 'junction');
  return cwd;
}

/** Runs Node, which must succeed in silence on stderr, and returns what it printed. */
export function runNode(args, cwd) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 100_000 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}
