import type { Events } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { requireEncoding } from './names.js';
import { guessWide, hasMark, MARKS, markedEncoding, type UnicodeEncoding } from './unicode.js';

export function tellGuess(events: Events, file: string, encoding: string, line?: number): void {
  const message = `the text is not UTF-8: read as ${encoding}, which is a guess`;
  const hint = `${option('encoding', encoding)} confirms it, and another name changes it`;
  events.tell({ code: 'guessed-encoding', file, line, message, hint });
}

/** `utf-16` and `utf-32` get their byte order from the mark, else from the zeros, else are big-endian. */
function withByteOrder(encoding: string, start: Buffer, strict?: boolean): string {
  if (encoding !== 'utf-16' && encoding !== 'utf-32') return encoding;
  const little = `${encoding}le` as const;
  return hasMark(start, little) || (!strict && guessWide(start) === little) ? little : `${encoding}be`;
}

/** What the options and the first bytes say. No encoding means UTF-8, until a byte proves it or rules it out. */
export function openingEncoding(
  start: Buffer,
  file: string,
  options: Options,
  events: Events,
): { encoding?: string; bomLength: number } {
  const { encoding: name, strict, delimiter, newline } = options;
  const marked = markedEncoding(start);
  if (name === undefined && !strict) {
    if (marked) return { encoding: marked, bomLength: MARKS[marked].length };
    const wide = `${delimiter}${newline}`.includes('\0') ? undefined : guessWide(start);
    if (wide) tellGuess(events, file, wide, 1);
    return { encoding: wide, bomLength: 0 };
  }
  const encoding =
    name === undefined ? 'utf-8' : withByteOrder(requireEncoding(name, option('encoding')), start, strict);
  const own = encoding as UnicodeEncoding;
  if (own in MARKS && hasMark(start, own)) return { encoding, bomLength: MARKS[own].length };
  if (!marked || strict) return { encoding, bomLength: 0 };
  const message = `the byte order mark says ${marked}, but the text is read as ${encoding}`;
  events.tell({
    code: 'ignored-bom',
    file,
    line: 1,
    message,
    hint: `leave out ${option('encoding')} to obey the mark`,
  });
  return { encoding, bomLength: marked === 'utf-8' ? MARKS[marked].length : 0 };
}
