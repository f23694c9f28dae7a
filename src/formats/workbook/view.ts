import { usageError } from '../../base/errors.js';
import { byHost, option, together } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';
import { type Area, parseArea } from './references.js';
import type { StoredRows } from './stored.js';
import type { SheetFacts } from './workbook.js';

const WHOLE_SHEET: Area = { top: 1, left: 0, bottom: MAX_SHEET_ROWS, right: MAX_SHEET_COLUMNS - 1 };

/** The cells that `--range` names. */
export function requestedArea({ range }: Options): Area {
  const area = range === undefined ? WHOLE_SHEET : parseArea(range.trim());
  if (area) return area;
  const [, sheet, cells] = /^(.+)!(.+)$/.exec(range ?? '') ?? [];
  const hint = sheet
    ? together(
        // A name in single quotes is a shell word already.
        byHost(
          `--sheet ${/^(?:\w+|'.*')$/.test(sheet) ? sheet : quoted(sheet)}`,
          option('sheet', sheet.replace(/^'(.*)'$/, '$1')),
        ),
        option('range', cells.replaceAll('$', '')),
      )
    : 'give its corners, as in B2:F90. B2:F goes on to the last row, B:F is whole columns, and 2:90 is whole rows';
  throw usageError(`${option('range')}: ${quoted(range ?? '')} names no cells`, hint);
}

/** The part of a sheet that `--range` and `--skip-hidden` leave. It needs the facts that come with the first rows. */
export class SheetView {
  /** For each column of the sheet, its position in the table, or -1. */
  readonly positions = new Int16Array(MAX_SHEET_COLUMNS).fill(-1);
  /** For each position in the table, the sheet's column. */
  readonly columns: number[] = [];
  private readonly skipsHidden: boolean;

  constructor(
    readonly area: Area,
    readonly facts: SheetFacts,
    { skipHidden = false }: Options,
  ) {
    this.skipsHidden = skipHidden;
    for (let column = area.left; column <= area.right; column++) {
      if (!skipHidden || !facts.hiddenColumns[column]) this.positions[column] = this.columns.push(column) - 1;
    }
  }

  hasRow(number: number): boolean {
    return (
      number >= this.area.top && number <= this.area.bottom && !(this.skipsHidden && this.facts.hiddenRows[number])
    );
  }

  /** The position after a row's last cell in view; 0 if it has none. */
  rowWidth({ numbers, rowStarts, columns }: StoredRows, row: number): number {
    if (!this.hasRow(numbers[row])) return 0;
    let width = 0;
    for (let cell = rowStarts[row + 1] - 1; width === 0 && cell >= rowStarts[row]; cell--) {
      width = this.positions[columns[cell]] + 1;
    }
    return width;
  }

  /** The row of the sheet that is `count` rows in view below row `number`. */
  rowBelow(number: number, count: number): number {
    let row = number;
    for (let left = count; left > 0 && row < this.area.bottom; ) if (this.hasRow(++row)) left--;
    return row;
  }
}
