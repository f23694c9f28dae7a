// Makes the benchmark's files in bench/data, once each.
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SHAPES } from './tables.js';

export const DATA = join(import.meta.dirname, '../data');

/** The path of `name` in bench/data. If it is not there yet, `make(path)` writes it. */
export async function cached(name, make) {
  const path = join(DATA, name);
  if (existsSync(path)) return path;
  console.error(`making ${name}`);
  mkdirSync(DATA, { recursive: true });
  const unfinished = join(DATA, `unfinished-${process.pid}-${name}`);
  await make(unfinished);
  renameSync(unfinished, path);
  return path;
}

/** Writes `header`, then `lines` again and again, until the file has `megabytes`. */
export function writeRepeated(path, header, lines, megabytes) {
  const fd = openSync(path, 'w');
  writeFileSync(fd, header);
  const blocks = [];
  for (let at = 0; at < lines.length; at += 200) blocks.push(Buffer.from(lines.slice(at, at + 200).join('')));
  for (let size = 0, block = 0; size < megabytes * 1e6; block = (block + 1) % blocks.length) {
    writeFileSync(fd, blocks[block]);
    size += blocks[block].length;
  }
  closeSync(fd);
}

/** A shape as CSV. A `variant` has a `name`, and may have `newline`, `special` (what to quote) and `change(rows)`. */
export function csvFile(shape, megabytes, variant = {}) {
  const { name, newline = '\n', special = /[",\n]/, change = (rows) => rows } = variant;
  return cached(`${shape}${name ? `-${name}` : ''}-${megabytes}.csv`, async (path) => {
    const { load, quotesAll } = SHAPES[shape];
    const field = (text) => (quotesAll || special.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
    const [header, ...lines] = change(await load()).map((row) => row.map(field).join(',') + newline);
    writeRepeated(path, header, lines, megabytes);
  });
}

/** A shape as JSON Lines, with numbers where a whole column has them. */
export function jsonLinesFile(shape, megabytes) {
  return cached(`${shape}-${megabytes}.jsonl`, async (path) => {
    const [header, ...rows] = await SHAPES[shape].load();
    const isNumeric = header.map((_, column) => rows.every((row) => /^(-?\d+(\.\d+)?)?$/.test(row[column])));
    const value = (text, column) => (isNumeric[column] ? (text === '' ? null : Number(text)) : text);
    const record = (row) => Object.fromEntries(row.map((text, column) => [header[column], value(text, column)]));
    writeRepeated(
      path,
      '',
      rows.map((row) => `${JSON.stringify(record(row))}\n`),
      megabytes,
    );
  });
}
