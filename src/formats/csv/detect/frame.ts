import type { Sample } from '../../../base/io/sample.js';
import type { Options } from '../../../base/options.js';
import type { Lines } from './split.js';

/** Dialects are scored on at most this many lines, and on no more bytes than this unless that leaves too few. */
const HEAD_LINES = 128;
const HEAD_BYTES = 24 * 1024;
const FEWEST_LINES = 8;
const LONGEST_INTRODUCTION = 12;
const OPENERS = '#`~+- \t\r\n';

/** The text of the sample, and the marks around its table that hold in any dialect. */
export interface Frame {
  /** The first lines of the table, and of whatever titles it has. */
  head: Lines;
  /** Up to the end of the sample. It is costly on a large one. */
  all(): Lines;
  /** The index of the first line in `head` that is neither blank nor a possible `#` remark. */
  hashEnd: number;
  /** What a `sep=` line declares. */
  separator?: string;
  /** A Markdown code fence: the index of its first line, and the text of its last. */
  fence?: { line: number; closing: string };
}

function findFence(lines: readonly string[]): Frame['fence'] {
  let introduction = '';
  for (let line = 0; line < Math.min(lines.length, LONGEST_INTRODUCTION); line++) {
    const text = lines[line].trim();
    const match = text[0] === '`' || text[0] === '~' ? /^(`{3,}|~{3,}) ?(\w*)$/.exec(text) : null;
    if (match) {
      const isIntroduced = introduction === '' || introduction.endsWith(':') || /^[ct]sv$/i.test(match[2]);
      const closing = lines.find((later, index) => index > line && later.trim() === match[1]);
      const isRule = match[1][0] === '~' && match[2] === '' && closing === undefined;
      return isIntroduced && !isRule ? { line, closing: closing ?? match[1] } : undefined;
    }
    // A fence after a quote may be inside a cell.
    if (text.includes('"')) return undefined;
    introduction = text || introduction;
  }
  return undefined;
}

function findSeparator(line = ''): string | undefined {
  if (line.length > 200 || !line.slice(0, 5).toLowerCase().includes('sep=')) return undefined;
  // A spreadsheet that saves such a file again quotes the line, or pads it with delimiters.
  const declared = /^("?)sep=(\\t|[^\w"])\1[,;\t ]*$/iu.exec(line)?.[2];
  return declared === '\\t' ? '\t' : declared;
}

/** Whether a first line that starts with `#` has that as its first column's name. */
function namesColumnHash(line: string, next = ''): boolean {
  return line === '#'
    ? next !== '#' && !next.startsWith('# ')
    : /^#[,;|\t] ?[^,;|\t #]/.test(line) && !next.startsWith('#\t');
}

const LINE_END = /\r\n?|\n/g;

/** The offset at which the line with that index starts. */
export function offsetOfLine(bytes: Buffer, index: number, newline?: string): number {
  if (index === 0) return 0;
  const text = bytes.toString('latin1');
  if (newline === undefined) {
    let line = 0;
    for (const end of text.matchAll(LINE_END)) if (++line === index) return end.index + end[0].length;
    return bytes.length;
  }
  const end = Buffer.from(newline).toString('latin1');
  return Math.min(text.split(end, index).join(end).length + end.length, bytes.length);
}

export function splitLines({ bytes, isWhole }: Sample, size: number, newline?: string): Omit<Lines, 'from'> {
  const text = bytes.toString('utf8', 0, size);
  const lines = text.split(newline ?? (text.includes('\r') ? LINE_END : '\n'));
  const isAll = isWhole && size >= bytes.length;
  if (lines.length > 1 && (!isAll || lines.at(-1) === '')) lines.pop();
  return { lines, to: lines.length, isWhole: isAll };
}

/** The bytes to split at first: those of the head's lines alone, unless remarks, a fence or front matter may lengthen it. */
function firstSize({ bytes }: Sample): number {
  let end = 0;
  for (let line = 0; line < HEAD_LINES + 2 && end < HEAD_BYTES; line++) {
    if (line < LONGEST_INTRODUCTION && OPENERS.includes(String.fromCharCode(bytes[end]))) return HEAD_BYTES;
    end = bytes.indexOf(0x0a, end) + 1 || HEAD_BYTES;
  }
  return Math.min(end, HEAD_BYTES);
}

export function frameOf(sample: Sample, { newline, skipLines, ...options }: Options): Frame {
  const strict = options.strict || options.declared !== undefined;
  const isFromTop = newline === undefined && !skipLines;
  for (let size = isFromTop ? firstSize(sample) : HEAD_BYTES; ; size *= 4) {
    const start = splitLines(sample, size, newline);
    const { lines } = start;
    let fence = strict ? undefined : findFence(lines);
    if (fence && skipLines !== undefined && skipLines <= fence.line) fence = undefined;
    const inside = fence ? fence.line + 1 : 0;
    const separator = strict ? undefined : findSeparator(lines[inside]);
    const from = skipLines ?? inside + (separator === undefined ? 0 : 1);
    const enclose = (found: Omit<Lines, 'from'>): Lines => {
      const end = fence ? found.lines.indexOf(fence.closing, from) : -1;
      return end < 0 ? { ...found, from } : { lines: found.lines, from, to: end, isWhole: true };
    };
    const near = enclose(start);

    let hashEnd = from;
    const hasRemarks = lines[from]?.[0] !== '#' || !namesColumnHash(lines[from], lines[from + 1]);
    while (hasRemarks && hashEnd < near.to && (lines[hashEnd] === '' || lines[hashEnd][0] === '#')) hashEnd++;
    const isAll = near.isWhole || size >= sample.bytes.length;
    if (!isAll && near.to - hashEnd < FEWEST_LINES) continue;

    const to = Math.min(near.to, hashEnd + HEAD_LINES);
    let all = isAll ? near : undefined;
    return {
      head: { lines, from, to, isWhole: near.isWhole && to === near.to },
      all: () => {
        all ??= enclose(splitLines(sample, sample.bytes.length, newline));
        return all;
      },
      hashEnd,
      separator,
      fence,
    };
  }
}

/** The line end that the start of a text uses most outside quotes. */
export function commonLineEnd(start: string): string {
  const text = start.replace(/(?<=^|[,;|\t\r\n])"[^"]*"(?:"[^"]*")*/g, 'q');
  const counts = new Map([['\n', 0]]);
  for (const end of text.match(/\r\n|\r(?!$)|\n/g) ?? text.match(/\r/) ?? [])
    counts.set(end, (counts.get(end) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0][0];
}
