// Faults in how the lines of a file are written: merge conflicts, blank rows and mixed line ends.
import type { Batch, RowOrigins } from '../base/table/batch.js';
import { asBuffer, quoted } from '../base/text.js';
import type { RowFault } from './check.js';
import { makeFinding } from './finding.js';
import type { Finding } from './report.js';
import { isSwitchedOn, type Weights } from './weights.js';

const OPENING = '<<<<<<<';
const MARKER = /^(?:([<>|])\1{6}(?: |$)|={7}$)/;
const MARKER_STARTS = new Set(Buffer.from('<>|='));
const LINE_ENDS: Record<string, string> = { '\n': 'LF', '\r\n': 'CRLF', '\r': 'CR' };

const isMarker = (line: string): boolean => MARKER.test(line);

const markerRemark = (line: string) => ({ message: `${quoted(line)} is the mark of a merge conflict` });

/** The marks in the start of a file. Without an opening one, a row of `=` is more likely an underline. */
export function findMarkers(sample: Buffer): Finding[] {
  if (!sample.includes(OPENING)) return [];
  const lines = sample
    .toString()
    .replace(/^\ufeff/, '')
    .split(/\r\n?|\n/);
  const first = lines.findIndex((line) => line.startsWith(OPENING) && isMarker(line));
  return lines.flatMap((text, index) =>
    first >= 0 && index >= first && isMarker(text)
      ? makeFinding('conflict-marker', { line: index + 1 }, markerRemark(text))
      : [],
  );
}

/** A reader's error in a line that is a mark, as what it is. */
export function asMarker(finding: Finding): Finding {
  const text = finding.excerpt?.text ?? '';
  return isMarker(text) ? makeFinding('conflict-marker', { line: finding.line }, markerRemark(text)) : finding;
}

/** In a table of one column a mark is a row like any other. Finds the cells that look like one; `LineCheck` decides. */
export function markerFaults(batch: Batch): RowFault[] {
  const faults: RowFault[] = [];
  for (let row = 0; row < batch.rowCount; row++) {
    if (!MARKER_STARTS.has(batch.bytes[batch.offsets[row]])) continue;
    const text = batch.cellText(row);
    if (isMarker(text)) faults.push({ code: 'conflict-marker', row, describe: () => markerRemark(text) });
  }
  return faults;
}

function lineEndOf(raw: Uint8Array): string | undefined {
  if (raw.at(-1) === 0x0a) return raw.at(-2) === 0x0d ? '\r\n' : '\n';
  return raw.at(-1) === 0x0d ? '\r' : undefined;
}

/** The number of line breaks within a row as it was written, without the one that ends it. */
export function breaksInRow(origins: RowOrigins, row: number): number {
  const raw = origins.raw(row) ?? [];
  let count = 0;
  for (let at = 0; at < raw.length - 1; at++)
    if (raw[at] === 0x0a || (raw[at] === 0x0d && raw[at + 1] !== 0x0a)) count++;
  return count;
}

export const breaksInHeader = (header: readonly string[]): number => header.join().split(/\r\n?|\n/).length - 1;

/** Looks at the rows of one file as they were written, in their order. */
export class LineCheck {
  private isInConflict = false;
  private readonly findsBlanks: boolean;
  private findsMixedEnds: boolean;
  /** Whether it must see each row, and not just the broken ones. */
  readonly seesAll: boolean;

  /** `hasConflict` says that the file is known to have one. `lineEnd` is that of its first line, if that is known. */
  constructor(
    weights: Weights,
    hasConflict: boolean,
    private lineEnd?: string,
  ) {
    this.findsBlanks = weights.has('blank-row');
    this.findsMixedEnds = isSwitchedOn(weights, 'mixed-line-ends');
    this.seesAll = hasConflict || this.findsBlanks || this.findsMixedEnds;
  }

  /** Undefined if it cannot be told from the bytes alone: in UTF-16, or where a quote is open. */
  static firstLineEnd(sample: Buffer): string | undefined {
    return /^(?:[^"\r\n\0]|"[^"\r\n\0]*")*(\r\n?|\n)(?!\0)/.exec(sample.toString('latin1', 0, 64 * 1024))?.[1];
  }

  marker(batch: Batch, row: number): RowFault | undefined {
    const raw = batch.origins.raw(row);
    if (!raw || !MARKER_STARTS.has(raw[0])) return undefined;
    const line = asBuffer(raw).toString('utf8', 0, 200).trimEnd();
    if (!isMarker(line) || !(this.isInConflict || /^[<>]/.test(line))) return undefined;
    this.isInConflict = line[0] !== '>';
    return { code: 'conflict-marker', row, describe: () => markerRemark(line) };
  }

  /** `batch` has every column. */
  blank(batch: Batch, row: number): RowFault | undefined {
    if (!this.findsBlanks) return undefined;
    const { bytes, offsets } = batch;
    const values = bytes.subarray(offsets[batch.firstCell(row)], offsets[batch.firstCell(row + 1)]);
    if (!values.every((byte) => byte === 0x20 || byte === 0x09)) return undefined;
    return { code: 'blank-row', row, describe: () => ({ message: 'the row has no values' }) };
  }

  /** Only the first row that ends in another way is reported. */
  mixedEnd(batch: Batch, row: number): RowFault | undefined {
    const raw = this.findsMixedEnds ? batch.origins.raw(row) : undefined;
    const end = raw && lineEndOf(raw);
    this.lineEnd ??= end;
    if (end === undefined || end === this.lineEnd) return undefined;
    this.findsMixedEnds = false;
    const message = `this row ends with ${LINE_ENDS[end]}, and the lines above it with ${LINE_ENDS[this.lineEnd ?? '']}`;
    return { code: 'mixed-line-ends', row, describe: () => ({ message }) };
  }
}
