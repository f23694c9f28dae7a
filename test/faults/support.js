import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BIN, folder } from '../support/cli.js';
import { until } from '../support/waiting.js';

export const OLD = 'a,b\n0,old\n';

export const rows = (count) => Array.from({ length: count }, (_, at) => `${at},text ${at}\n`).join('');

/** A folder that is also the command's TMPDIR. `preload` is a script that each of its threads runs first. */
export function scene(files, preload = '') {
  const cwd = folder({ ...files, 'preload.cjs': `const fs = require('node:fs');\n${preload}` });
  const names = () => readdirSync(cwd).sort();
  return {
    cwd,
    env: { ...process.env, TMPDIR: cwd, TEMP: cwd, NODE_OPTIONS: '--require ./preload.cjs' },
    contents: (name) => readFileSync(join(cwd, name), 'utf8'),
    hasTemporaryFile: () => names().some((name) => name.endsWith('.tmp')),
    /** `name` is as it was, and there are no new files but `others`. */
    expectUntouched(name, ...others) {
      expect(readFileSync(join(cwd, name), 'utf8')).toBe(files[name]);
      expect(names()).toEqual([...Object.keys(files), 'preload.cjs', ...others].sort());
    },
  };
}

/** Starts the built command with pipes, of which stdout is never read. `ended` gives its signal, or else its status. */
export function launch(args, { cwd, env }) {
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  let err = '';
  child.stderr.on('data', (chunk) => {
    err += chunk;
  });
  const drained = once(child.stderr, 'end');
  return {
    child,
    err: () => err,
    /** Resolves once the command has read nearly all of `text`. */
    feed: (text) => new Promise((resolve) => child.stdin.write(text, resolve)),
    async ended() {
      await until(() => child.signalCode !== null || child.exitCode !== null);
      await drained;
      return child.signalCode ?? child.exitCode;
    },
  };
}
