// Checks outputs by their values, read with parsers other than csvjet's, so that spelling and quoting may differ.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { DATA } from './data.js';

async function eachCsvRow(path, take) {
  const { default: papa } = await import('papaparse');
  await new Promise((complete, error) => {
    const chunk = ({ data }) => data.forEach(take);
    const stream = createReadStream(path, { encoding: 'utf8', highWaterMark: 1 << 20 });
    papa.parse(stream, { delimiter: ',', skipEmptyLines: true, chunk, complete, error });
  });
}

async function eachJsonRow(path, take) {
  let isFirst = true;
  for await (const line of createInterface({ input: createReadStream(path) })) {
    const record = JSON.parse(line);
    if (isFirst) take(Object.keys(record));
    isFirst = false;
    take(Object.values(record).map((value) => String(value ?? '')));
  }
}

async function contentHash(path) {
  const hash = createHash('sha1');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest('hex');
}

/**
 * A fingerprint of the header and values in a `csv` or `jsonl` file, or in its `columns` (from 1). `7.0` counts as
 * `7`. Parsing is slow, so fingerprints are remembered by a hash of the file's bytes.
 */
export async function digest(path, format, columns, skipsHeader = false) {
  const memo = join(DATA, `digest-${await contentHash(path)}-${format}-${columns?.join('-') ?? 'all'}-${skipsHeader}`);
  if (existsSync(memo)) return readFileSync(memo, 'utf8');
  const hash = createHash('sha1');
  let [rows, pending] = [0, ''];
  await (format === 'csv' ? eachCsvRow : eachJsonRow)(path, (row) => {
    const cells = rows === 0 && skipsHeader ? [] : (columns?.map((column) => row[column - 1]) ?? row);
    for (const cell of cells) {
      pending += `${/^-?\d+\.\d+(e-?\d+)?$/.test(cell) ? Number(cell) : cell}\x1f`;
    }
    pending += '\x1e';
    if (++rows % 1000 > 0) return;
    hash.update(pending);
    pending = '';
  });
  const result = `${rows} rows, ${hash.update(pending).digest('hex')}`;
  writeFileSync(memo, result);
  return result;
}

/** A `check` that the output, in `outputFormat`, holds the input's values, or those of its `columns`. */
export function sameValues(outputFormat, columns, { skipsHeader } = {}) {
  return async (output, input) => {
    const wanted = await digest(input, input.endsWith('.jsonl') ? 'jsonl' : 'csv', columns, skipsHeader);
    const found = await digest(output, outputFormat, undefined, skipsHeader);
    if (found !== wanted) throw new Error(`the output has ${found}; the input has ${wanted}`);
  };
}
