// Names the files of a split.
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { quoted } from '../../base/text.js';
import { HIVE_NULL } from '../input/partitions.js';

export const PLACEHOLDER = '{}';
export const MAX_PIECES = 10_000;

/** File systems allow 255 bytes. This leaves room for the rest of the name, and for a number. */
const MAX_NAME_BYTES = 180;
/** What no file name may hold on some system, a dot that would hide it, and a `%` that would read as an escape. */
const UNSAFE = /[\p{Cc}/\\:*?"<>|]|^[. ]|[. ]$|%(?=[\da-f]{2})/giu;
/** In a partition, also what its readers would take for syntax, and the first letter of a word that they take for null. */
const UNSAFE_IN_PARTITION = new RegExp(`${UNSAFE.source}|[%=]|^(?=null$|${HIVE_NULL}$).`, 'giu');
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

export function tooManyPieces(file: string, hint: string): CsvjetError {
  return new CsvjetError('limit-exceeded', 'more than 10,000 pieces, which is the limit', { file, hint });
}

/** The key of a template such as `year={}/data.parquet`, whose folders other programs read as a column. */
export const partitionKey = (template: string): string | undefined => /([^/\\=]+)=\{\}[/\\]/.exec(template)?.[1];

const percentEncoded = (text: string): string =>
  Array.from(Buffer.from(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');

function clipped(name: string): string {
  let size = 0;
  const fits = (character: string): boolean => {
    size += Buffer.byteLength(character);
    return size <= MAX_NAME_BYTES;
  };
  return [...name.slice(0, MAX_NAME_BYTES + 1)].filter(fits).join('');
}

/** Equal for names that a file system may take for one. */
const folded = (name: string): string => name.normalize().toLowerCase().toUpperCase().normalize();

/** Gives each piece a path of its own from a template. A piece's name never adds a folder, nor leaves one. */
export class PiecePaths {
  private readonly taken = new Set<string>();
  private readonly isPartitioned: boolean;

  /** With `isDataset`, no name starts with `_`, since Spark and pyarrow pass over such files and folders. */
  constructor(
    private readonly template: string,
    private readonly isDataset: boolean,
    private readonly events: Events,
  ) {
    this.isPartitioned = partitionKey(template) !== undefined;
  }

  /** `file` is the piece's input, for the notice if its name has to change. */
  add(wanted: string, file: string, isNull = false): string {
    const whole = isNull && this.isPartitioned ? HIVE_NULL : this.safeName(wanted);
    const stem = clipped(whole);
    let name = stem;
    for (let copy = 2; this.taken.has(folded(name)); copy++) name = `${stem}~${copy}`;
    this.taken.add(folded(name));
    const path = this.template.replaceAll(PLACEHOLDER, () => name);
    // Every reader undoes the escapes of a partition, so its value has not changed.
    if (name === (this.isPartitioned ? whole : wanted)) return path;
    this.events.count('piece-renamed', file, () => ({
      message: `the piece ${quoted(wanted)} is written to ${path}`,
      hint: this.isPartitioned
        ? 'the value is too long for a name, so only a column in the files keeps it whole'
        : 'a name is made safe for any file system, and differs from the others in more than letter case',
    }));
    return path;
  }

  private safeName(wanted: string): string {
    const { template } = this;
    // `key=` is a partition whose value is the empty text.
    if (wanted === '') return template.replaceAll(`=${PLACEHOLDER}`, '').includes(PLACEHOLDER) ? 'empty' : '';
    const name = wanted.replace(this.isPartitioned ? UNSAFE_IN_PARTITION : UNSAFE, percentEncoded);
    const isDevice = host().files.paths.sep === '\\' && WINDOWS_DEVICE.test(name);
    const isSkipped = this.isDataset && name[0] === '_' && /(?:^|[/\\])\{\}/.test(template);
    const safe = isDevice || isSkipped ? percentEncoded(name[0]) + name.slice(1) : name;
    return this.isPartitioned ? this.distinct(safe) : safe;
  }

  /** Escapes characters until a name differs from the others in more than letter case. Spark undoes only those of ASCII. */
  private distinct(name: string): string {
    const parts: string[] = name.match(/%..|./gsu) ?? [];
    for (const escapable of [/^[a-z]$/i, /^.$/su]) {
      for (let at = 0; at < parts.length && this.taken.has(folded(parts.join(''))); at++) {
        if (escapable.test(parts[at])) parts[at] = percentEncoded(parts[at]);
      }
    }
    return parts.join('');
  }
}
