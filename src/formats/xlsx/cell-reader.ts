import type { BatchBuilder } from '../../base/table/batch-builder.js';
import { quoted } from '../../base/text.js';
import { type Archive, damaged } from './archive.js';
import { cellValue } from './cell-values.js';
import type { Value } from './dates.js';
import { GENERAL, type NumberFormat, readNumberFormats } from './number-formats.js';
import { columnLetters } from './references.js';
import { SharedStrings } from './shared-strings.js';
import { isShared, type StoredCell } from './stored.js';
import type { Workbook } from './workbook.js';

const PREVIEW_LENGTH = 200;

/** Gives stored cells their values, from what the whole workbook shares. `strings.loadFor` must have seen them. */
export class CellReader {
  private constructor(
    private readonly archive: Archive,
    readonly strings: SharedStrings,
    private readonly formats: readonly NumberFormat[],
    private readonly is1904: boolean,
  ) {}

  static async open(archive: Archive, { stringsPart, stylesPart, is1904 }: Workbook): Promise<CellReader> {
    const formats = await readNumberFormats(archive, stylesPart);
    return new CellReader(archive, await SharedStrings.open(archive, stringsPart), formats, is1904);
  }

  /** The start of a cell's text, for detection. A formula without a result counts as filled. */
  preview(cell: StoredCell): string {
    const { store } = this.strings;
    if (cell.lacksResult) return '?';
    if (!isShared(cell)) return this.value(cell).text.slice(0, PREVIEW_LENGTH);
    if (!store.seek(Number(cell.value))) return '?';
    return store.found.toString('utf8', store.start, Math.min(store.end, store.start + PREVIEW_LENGTH));
  }

  /** Adds a cell of worksheet row `line`. */
  addTo(builder: BatchBuilder, cell: StoredCell, line: number): void {
    const { archive } = this;
    if (isShared(cell)) {
      const { store } = this.strings;
      if (!store.seek(Number(cell.value))) {
        const cause = `cell ${reference(cell, line)} refers to shared string ${quoted(cell.value)}, which is missing`;
        throw damaged(archive.file, cause, line);
      }
      builder.addBytes(store.found, store.start, store.end);
      return;
    }
    if (cell.lacksResult) {
      archive.events.count('formula-without-result', archive.file, () => ({
        line,
        message: `the formula in ${reference(cell, line)} was saved without its result: read as empty`,
        hint: 'open the workbook in a spreadsheet program and save it again',
      }));
    }
    const { text, kind } = this.value(cell);
    builder.addText(text, kind);
  }

  close(): void {
    this.strings.store.close();
  }

  private value(cell: StoredCell): Value {
    return cellValue(cell, this.formats[cell.style] ?? GENERAL, this.is1904);
  }
}

function reference({ column }: StoredCell, line: number): string {
  return columnLetters(column) + line;
}
