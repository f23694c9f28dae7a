import type { Batch } from '../base/table/batch.js';
import type { TableShape } from '../base/table/table.js';
import { hasTrait } from '../engine/registry.js';
import { breaksInHeader, breaksInRow } from './lines.js';

/** A row from which on the three ways of counting run in step, once its own line breaks are past. */
interface Anchor {
  record: number;
  line: number;
  sheetRow: number;
  breaks: number;
}

/**
 * Finds the number that a spreadsheet shows beside a row. Unlike a record's number it counts the header and blank
 * lines, and unlike a line's it does not count the line breaks within cells.
 */
export class SheetRows {
  private readonly anchors: Anchor[];

  /** `hiddenLines` are those at the top that a spreadsheet does not show, as it does not show `sep=;`. */
  constructor(headerLine: number, headerBreaks: number, hiddenLines: number) {
    this.anchors = [{ record: 0, line: headerLine, sheetRow: headerLine - hiddenLines, breaks: headerBreaks }];
  }

  /** Takes every batch, in order. */
  add({ origins, rowCount }: Batch): void {
    for (let row = 0; row < rowCount; row++) {
      const last = this.anchors[this.anchors.length - 1];
      const [record, line, breaks] = [origins.number(row), origins.line(row) ?? 0, breaksInRow(origins, row)];
      const sheetRow = last.sheetRow + line - last.line - last.breaks;
      if (breaks > 0 || sheetRow - last.sheetRow !== record - last.record)
        this.anchors.push({ record, line, sheetRow, breaks });
    }
  }

  ofLine(line: number): number {
    const anchor = this.lastAnchor((each) => each.line <= line);
    return line < anchor.line ? line : anchor.sheetRow + Math.max(line - anchor.line - anchor.breaks, 0);
  }

  ofRecord(record: number): number {
    const anchor = this.lastAnchor((each) => each.record <= record);
    return anchor.sheetRow + record - anchor.record;
  }

  private lastAnchor(isBefore: (anchor: Anchor) => boolean): Anchor {
    let [low, high] = [0, this.anchors.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (isBefore(this.anchors[middle])) low = middle;
      else high = middle;
    }
    return this.anchors[low];
  }
}

/** Whether a file starts with a line such as `sep=;`. */
export const hasSepLine = (start: Buffer): boolean => /^\ufeff?"?sep=."?[\r\n]/i.test(start.toString('utf8', 0, 16));

/** Undefined for a format that no spreadsheet opens. */
export function sheetRowsOf(
  { format, header, headerLine = 1 }: TableShape,
  startsWithSep: boolean,
): SheetRows | undefined {
  if (hasTrait(format, 'workbook')) return new SheetRows(headerLine, 0, 0);
  if (!hasTrait(format, 'delimited')) return undefined;
  return new SheetRows(headerLine, breaksInHeader(header), Number(startsWithSep && headerLine > 1));
}
