// The stored form of a baseline. Every later release must read version 1. The first line gives the version. Each other
// line is a JSON array of [file, code, column, hash, count], and the lines are in the order of their bytes. Paths start
// from the baseline's folder. The hash is 64-bit FNV-1a of the row's cells as a JSON array, or of its text if it has too
// many cells or a quote fault. It guards against slips, and not against forgery.

import { CsvjetError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import { printable } from '../../base/text.js';
import { readJson } from '../../values/parsers/json.js';

const VERSION = 1;
const HEADING = /^# csvjet baseline (\d+)\b/;
const renewHint = (): string => `${option('updateBaseline')} writes it anew`;

/** How often each error occurs in one file, by its `errorKey`. */
export type Counts = Map<string, number>;

/** The counts of each file, by its path from the baseline's folder. */
export type Entries = Map<string, Counts>;

/** `column` is the text of a broken rule, or empty for an error that has neither. `hash` is the fingerprint of the row's content. */
export const errorKey = (code: string, column: string, hash: string): string => JSON.stringify([code, column, hash]);

const isEntry = (value: unknown): value is [string, string, string, string, number] =>
  Array.isArray(value) &&
  value.length === 5 &&
  value.slice(0, 4).every((part) => typeof part === 'string') &&
  Number.isSafeInteger(value[4]) &&
  value[4] > 0;

/**
 * Reads the text of the baseline `file`. One that `isRenewed` may be empty or have damaged lines, as a merge leaves
 * them, but it must still be a baseline: any other file would be overwritten.
 */
export function parseBaseline(text: string, file: string, isRenewed: boolean): Entries {
  const refuse = (message: string, line: number, hint: string) =>
    new CsvjetError('usage', message, { file, line, hint });
  const entries: Entries = new Map();
  if (isRenewed && text.trim() === '') return entries;
  const lines = text.replace(/^\ufeff/, '').split(/\r?\n/);
  // Two branches that each added the file leave git's mark above the heading.
  const version = HEADING.exec(lines[lines[0].startsWith('<<<<<<<') ? 1 : 0] ?? '')?.[1];
  if (version === undefined)
    throw refuse(
      'this is not a baseline',
      1,
      `name a file that ${option('updateBaseline')} wrote, or a new one for it to write`,
    );
  if (Number(version) !== VERSION)
    throw refuse(`this baseline has version ${version}, and this csvjet reads ${VERSION}`, 1, 'upgrade csvjet');
  for (const [index, line] of lines.entries()) {
    if (line.trim() === '' || line[0] === '#') continue;
    const entry = readJson(line)?.value;
    if (isEntry(entry)) {
      const [path, code, column, hash, count] = entry;
      const [counts, key] = [entries.get(path) ?? new Map(), errorKey(code, column, hash)];
      // A merge may keep the line of each side, and they are not twice the errors.
      entries.set(path, counts.set(key, Math.max(count, counts.get(key) ?? 0)));
    } else if (!isRenewed) {
      const what = /^[<=>|]{7}/.test(line) ? 'the mark of a merge conflict' : 'not an entry of a baseline';
      throw refuse(`this line is ${what}`, index + 1, renewHint());
    }
  }
  return entries;
}

/** The lines are in the order of their bytes, so the same errors give the same file on any machine. */
export function formatBaseline(entries: Entries): Buffer {
  const lines = [...entries].flatMap(([path, counts]) =>
    Array.from(counts, ([key, count]) => {
      const json = `[${JSON.stringify(path)},${key.slice(1, -1)},${count}]`;
      return Buffer.from(`${printable(json.replaceAll('\x7f', '\\u007f'))}\n`);
    }),
  );
  const heading = `# csvjet baseline ${VERSION}: known errors, as [file, code, column, hash of the row, count]\n`;
  return Buffer.concat([Buffer.from(heading), ...lines.sort(Buffer.compare)]);
}
