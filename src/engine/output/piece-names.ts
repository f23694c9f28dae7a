import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { quoted } from '../../base/text.js';

export const PLACEHOLDER = '{}';
export const MAX_PIECES = 10_000;

/** File systems allow 255 bytes. This leaves room for the rest of the name, and for a number. */
const MAX_NAME_BYTES = 180;
/** What no file name may hold on some system, a dot that would hide it, and a `%` that would read as an escape. */
const UNSAFE = /[\p{Cc}/\\:*?"<>|]|^[. ]|[. ]$|%(?=[\da-f]{2})/giu;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

export function tooManyPieces(file: string, hint: string): CsvjetError {
  return new CsvjetError('limit-exceeded', 'more than 10,000 pieces, which is the limit', { file, hint });
}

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

  constructor(
    private readonly template: string,
    private readonly events: Events,
  ) {}

  /** `file` is the piece's input, for the notice if its name has to change. */
  add(wanted: string, file: string): string {
    const stem = this.safeName(wanted);
    let name = stem;
    for (let copy = 2; this.taken.has(folded(name)); copy++) name = `${stem}~${copy}`;
    this.taken.add(folded(name));
    const path = this.template.replaceAll(PLACEHOLDER, () => name);
    if (name === wanted) return path;
    this.events.count('piece-renamed', file, () => ({
      message: `the piece ${quoted(wanted)} is written to ${path}`,
      hint: 'a name is made safe for any file system, and differs from the others in more than letter case',
    }));
    return path;
  }

  private safeName(wanted: string): string {
    // `key=` is a partition with an empty value.
    if (wanted === '') return this.template.replaceAll(`=${PLACEHOLDER}`, '').includes(PLACEHOLDER) ? 'empty' : '';
    const name = clipped(wanted.replace(UNSAFE, percentEncoded));
    const isDevice = host().files.paths.sep === '\\' && WINDOWS_DEVICE.test(name);
    return isDevice ? percentEncoded(name[0]) + name.slice(1) : name;
  }
}
