import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const BENCH = join(import.meta.dirname, '..');

/** A word for a shell command. */
export const word = (text) => `'${String(text).replaceAll("'", "'\\''")}'`;

export const NODE = word(process.execPath);
export const CSVJET = `${NODE} ${word(join(BENCH, '../bin/csvjet.js'))}`;

/** The command that runs SQL in DuckDB, on all cores. `$IN` and `$OUT` in it stand for those paths, as strings. */
export const duckdb = (sql) => `${NODE} ${word(join(BENCH, 'peers/duckdb.js'))} ${word(sql)}`;

/** The command that runs Python with Polars as `pl`, on all cores. `IN` and `OUT` in it stand for those paths. */
export const polars = (code) =>
  `python3 -c ${word(`import os, polars as pl\nIN, OUT = os.environ['IN'], os.environ['OUT']\n${code}`)}`;

const VERSION_COMMANDS = {
  zsv: ['zsv', 'version'],
  polars: ['python3', '-c', 'import polars; print(polars.__version__)'],
};

/** The version of a program on the PATH; undefined if it is not there. */
export function programVersion(program) {
  const [command, ...words] = VERSION_COMMANDS[program] ?? [program, '--version'];
  const { stdout, status } = spawnSync(command, words, { encoding: 'utf8' });
  return status === 0 ? /\d+\.\d+(\.\d+)?/.exec(stdout)?.[0] : undefined;
}

export function packageVersions() {
  const read = (path) => JSON.parse(readFileSync(join(BENCH, path, 'package.json'), 'utf8'));
  return Object.keys(read('.').dependencies).map((name) => `${name} ${read(`node_modules/${name}`).version}`);
}
