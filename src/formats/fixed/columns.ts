import { PlacedLine, type Unit } from '../common/positions.js';

/** Positions from `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

/** The dashes that some programs put under the header. */
export const isRule = (line: string): boolean => /^[-=─ ]+$/.test(line) && /[-=─]{2}/.test(line);

/** What SQL Server and Oracle print below a result. */
const ROW_COUNT = /^(?:\(\d+ rows?(?: affected)?\)|\d+ rows? selected\.)\s*$/;

export const holdsCells = (line: string): boolean => line.trim() !== '' && !ROW_COUNT.test(line);

function wordsOf({ outline }: PlacedLine): Span[] {
  return Array.from(outline.matchAll(/[^ ]+/g), ({ 0: word, index }) => ({ start: index, end: index + word.length }));
}

const isBlankAt = ({ outline }: PlacedLine, at: number): boolean => at >= outline.length || outline[at] === ' ';

/** Whether a word of the line starts or ends where a name does. */
export function linesUp(line: PlacedLine, { start, end }: Span): boolean {
  const startsThere = !isBlankAt(line, start) && (start === 0 || isBlankAt(line, start - 1));
  return startsThere || (end > 0 && !isBlankAt(line, end - 1) && isBlankAt(line, end));
}

/** A line's cells, trimmed. Each but the last ends at one of `cuts`. */
export function cellsAt(line: PlacedLine, cuts: readonly number[]): string[] {
  return [0, ...cuts].map((start, column) => line.slice(start, cuts[column]).trim());
}

/** The columns of aligned text, as its header and a sample of its rows show them. */
export class AlignedColumns {
  /** Whether all rows of the sample have one word for each column, so that a long value may push the next ones on. */
  readonly isByWords: boolean;

  constructor(
    readonly unit: Unit,
    /** Where each column's name stands. */
    readonly names: readonly Span[],
    /** The blank positions between one column and the next. */
    readonly gaps: readonly Span[],
    sample: readonly PlacedLine[],
  ) {
    this.isByWords = sample.length > 0 && sample.every((line) => this.cutsByWords(line));
  }

  labels(header: PlacedLine): string[] {
    return this.names.map(({ start, end }) => header.slice(start, end).trim());
  }

  /** The positions at which a line's cells end, but for the last. Undefined if it does not keep to the columns. */
  cuts(line: PlacedLine): number[] | undefined {
    return (this.isByWords ? this.cutsByWords(line) : undefined) ?? this.cutsByGaps(line) ?? this.cutsByWords(line);
  }

  private cutsByGaps(line: PlacedLine): number[] | undefined {
    const cuts: number[] = [];
    for (const [column, { start, end }] of this.gaps.entries()) {
      // A value that is longer than any in the sample reaches into the gap, and may have spaces of its own.
      let [cut, longest] = [-1, 0];
      for (let at = start, run = 0; at < end; at++) {
        run = isBlankAt(line, at) ? run + 1 : 0;
        if (run > 0 && run >= longest) [cut, longest] = [at, run];
      }
      const isPushed =
        !isBlankAt(line, end - 1) && !isBlankAt(line, start) && longest < 2 && end === this.names[column + 1].start;
      if (cut < 0 || isPushed) return undefined;
      cuts.push(cut);
    }
    return cuts;
  }

  private cutsByWords(line: PlacedLine): number[] | undefined {
    const cuts: number[] = [];
    let at = 0;
    for (const name of this.names) {
      const previousEnd = at;
      while (line.outline[at] === ' ') at++;
      const start = at;
      while (!isBlankAt(line, at)) at++;
      // Each word stands under its name, or has been pushed on by the one before it.
      const isPushed = previousEnd > 0 && start === previousEnd + 1;
      if (at === start || at <= name.start || (start >= name.end && !isPushed)) return undefined;
      cuts.push(at);
    }
    return cuts.slice(0, -1);
  }
}

/** The stretches from `start` up to `end` whose positions pass `test`. */
function runsOf(start: number, end: number, test: (at: number) => boolean): Span[] {
  const runs: Span[] = [];
  for (let at = start; at < end; at++) {
    if (!test(at)) continue;
    if (runs.at(-1)?.end === at) runs[runs.length - 1].end++;
    else runs.push({ start: at, end: at + 1 });
  }
  return runs;
}

/** A header's words, and before them a place for the names of rows, which `free` and R leave without a heading. */
function headings(header: PlacedLine, used: Uint32Array): Span[] {
  const words = wordsOf(header);
  const leading = runsOf(0, words[0].start, (at) => used[at] > 0);
  const isApart = leading.length > 0 && leading[0].end < words[0].start;
  return isApart ? [leading[0], ...words] : words;
}

function measure(header: PlacedLine | undefined, rows: readonly PlacedLine[], unit: Unit): AlignedColumns {
  const width = rows.reduce((most, { outline }) => Math.max(most, outline.length), header?.outline.length ?? 0);
  /** For each position, the number of rows that have a character there. */
  const used = new Uint32Array(width + 1);
  for (const { outline } of rows) for (let at = 0; at < outline.length; at++) if (outline[at] !== ' ') used[at]++;
  const isUsed = (start: number, end: number): boolean => used.subarray(start, end).some((count) => count > 0);
  const words = header ? headings(header, used) : runsOf(0, width, (at) => used[at] > 0);
  const names = [{ ...(words[0] ?? { start: 0, end: 0 }) }];
  const gaps: Span[] = [];
  for (let index = 1; index < words.length; index++) {
    const [name, word, next] = [names[names.length - 1], words[index], words.at(index + 1)];
    const fewest = used.subarray(name.end, word.start).reduce((least, count) => Math.min(least, count));
    const runs = runsOf(name.end, word.start, (at) => used[at] === fewest);
    const afterValues = runs.filter(({ start }) => isUsed(gaps.at(-1)?.end ?? 0, start));
    const gap = (afterValues.length > 0 ? afterValues : runs).reduce((best, run) =>
      run.end - run.start >= best.end - best.start ? run : best,
    );
    // Two words with one space between them are one name, unless each has values of its own under it.
    const isClose = word.start - name.end === 1;
    const hasOwnValues =
      afterValues.length > 0 && isUsed(word.start, next ? Math.min(word.end + 1, next.start) : width);
    const isParted = hasOwnValues && (fewest === 0 || areOwnEdges(rows, name, word));
    if (isClose && !isParted) name.end = word.end;
    else {
      names.push({ ...word });
      gaps.push(gap);
    }
  }
  return new AlignedColumns(unit, names, gaps, rows);
}

/** Whether two names have values of their own, and the rows that run across both have only been pushed out of line. */
function areOwnEdges(rows: readonly PlacedLine[], left: Span, right: Span): boolean {
  const across = rows.filter((line) => !isBlankAt(line, left.end));
  const parted = rows.filter((line) => isBlankAt(line, left.end) && linesUp(line, left) && linesUp(line, right));
  return 3 * parted.length >= rows.length && 2 * across.filter((line) => linesUp(line, left)).length < across.length;
}

/** Finds the columns of lines that are not blank, counted in the unit in which most of them line up. */
export function findColumns(header: string | undefined, rows: readonly string[]): AlignedColumns {
  const isAscii = ![header ?? '', ...rows].some((line) => /[^\0-\x7f]/.test(line));
  const units: Unit[] = isAscii ? ['characters'] : ['characters', 'screen columns', 'bytes'];
  const tried = units.map((unit) => {
    const lines = rows.map((row) => new PlacedLine(row, unit));
    const columns = measure(header === undefined ? undefined : new PlacedLine(header, unit), lines, unit);
    return {
      columns,
      score: lines.reduce((sum, line) => sum + columns.names.filter((name) => linesUp(line, name)).length, 0),
    };
  });
  return tried.reduce((best, other) => (other.score > best.score ? other : best)).columns;
}
