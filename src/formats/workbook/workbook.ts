import { overLimit } from './errors.js';
import { MAX_MERGES, MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';
import type { NumberFormat } from './number-formats.js';
import type { Area } from './references.js';
import type { SharedStrings } from './shared-strings.js';
import type { StoredRows } from './stored.js';

/** What each format makes of its file. All that follows, from choosing a sheet to its values, is the same for all. */
export interface Workbook {
  readonly file: string;
  /** Every tab, in order. */
  readonly sheets: readonly Sheet[];
  /** Whether dates count from 1904, not from 1900. */
  readonly is1904: boolean;
  /** The number format of each cell style, by the style's number. */
  formats(): readonly NumberFormat[] | Promise<readonly NumberFormat[]>;
  /** The caller closes them. */
  strings?(): Promise<SharedStrings>;
  /** Stops all reading, so that the owner of the bytes can close them. */
  close?(): void;
}

export interface Sheet {
  /** Among all tabs, from 1. */
  position: number;
  name: string;
  isHidden: boolean;
  /** Set if it is known without a scan. */
  hasData?: boolean;
  /** Starts a pass over its cells. A chart has none. */
  scan?(): SheetScan;
}

export interface SheetScan {
  readonly facts: SheetFacts;
  /** The rows in order, some at a time, each lot valid until the next. Those before a fault are delivered. */
  rows(): AsyncGenerator<StoredRows>;
}

/**
 * How far the results that were saved with formulas can be trusted. A program that cannot calculate writes
 * `placeholders`, zero or empty text, for a spreadsheet to replace. A spreadsheet told not to calculate leaves them `stale`.
 * With `doubtful-zeros`, a zero may stand for text.
 */
export type Results = 'calculated' | 'placeholders' | 'stale' | 'doubtful-zeros';

/** What a sheet says of itself. A row's facts are known when it is delivered, `merges` at the end, and the rest at first. */
export class SheetFacts {
  /** The columns that the sheet claims to have. It may be wrong either way. */
  claimedWidth = 0;
  /** The rows that stay in view while the rest scroll. */
  frozenRows = 0;
  /** 1 for each hidden row, by its number. Untouched pages cost no memory. */
  readonly hiddenRows = new Uint8Array(MAX_SHEET_ROWS + 1);
  /** 1 for each hidden column, from 0. */
  readonly hiddenColumns = new Uint8Array(MAX_SHEET_COLUMNS);
  readonly merges: Area[] = [];

  constructor(
    private readonly file: string,
    public results: Results = 'calculated',
  ) {}

  addMerge(area: Area): void {
    const { top, left, bottom, right } = area;
    if (bottom < top || right < left || (bottom === top && right === left)) return;
    if (this.merges.push(area) > MAX_MERGES) throw overLimit(this.file, 'a sheet has more than a million merged areas');
  }
}
