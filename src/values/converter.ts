import { grownArray } from '../base/bytes.js';
import { Batch, Kind } from '../base/table/batch.js';
import type { Declaration } from './declarations.js';
import { NumberForm, numberForm } from './number.js';
import { Rewriter } from './rewriter.js';

/** A cell that does not fit its declared type. It is left as it was. */
export interface Misfit {
  row: number;
  column: number;
  /** Whether it would fit, were its day and month guessed. */
  isAmbiguous: boolean;
}

/** What is done to the cells of one column. */
export interface Conversion {
  declaration?: Declaration;
  /** The texts that mean no value, in UTF-8. */
  missing: readonly Uint8Array[];
  /** Whether cells that look like numbers get that kind, for outputs that set numbers apart but infer nothing. */
  marksNumbers: boolean;
}

function isOneOf(texts: readonly Uint8Array[], bytes: Buffer, start: number, end: number): boolean {
  for (const text of texts) {
    if (text.length !== end - start) continue;
    let same = 0;
    while (same < text.length && text[same] === bytes[start + same]) same++;
    if (same === text.length) return true;
  }
  return false;
}

/** Whether a cell is a number that its parser would give back unchanged, so that it need not become a string. */
function needsNoParsing({ format }: Declaration, bytes: Buffer, start: number, end: number): boolean {
  if (format.type !== 'integer' && format.type !== 'number') return false;
  const form = numberForm(bytes, start, end);
  const hasPoint = format.type === 'number' && (format.decimalChar ?? '.') === '.';
  return form === NumberForm.Integer || (form === NumberForm.Decimal && hasPoint);
}

/** Converts batches to their declared types. A result is valid until the next call. */
export class Converter {
  private kinds = new Uint8Array(0);
  private readonly rewriter = new Rewriter();
  /** The cells whose text changes, in order, and their new texts. */
  private changedCells: number[] = [];
  private changedTexts: string[] = [];

  /** `surplus` serves the cells of a row that is wider than the header. */
  constructor(
    private readonly conversions: readonly Conversion[],
    private readonly surplus: Conversion,
  ) {}

  convert(batch: Batch): { batch: Batch; misfits: Misfit[] } {
    this.kinds = grownArray(this.kinds, batch.cellCount);
    this.changedCells = [];
    this.changedTexts = [];
    const misfits: Misfit[] = [];
    for (let row = 0, cell = 0; row < batch.rowCount; row++) {
      for (let column = 0, width = batch.rowWidth(row); column < width; column++, cell++) {
        const outcome = this.convertCell(batch, cell, this.conversions[column] ?? this.surplus);
        if (outcome !== 'fits') misfits.push({ row, column, isAmbiguous: outcome === 'ambiguous' });
      }
    }
    const changes = this.changedCells.length > 0 ? this.applyChanges(batch) : undefined;
    return { batch: new Batch({ ...batch, ...changes, kinds: this.kinds.subarray(0, batch.cellCount) }), misfits };
  }

  private convertCell(batch: Batch, cell: number, conversion: Conversion): 'fits' | 'misfit' | 'ambiguous' {
    const { declaration, missing, marksNumbers } = conversion;
    const { bytes, offsets } = batch;
    const { kinds } = this;
    const start = offsets[cell];
    const end = offsets[cell + 1];
    const kind = batch.kinds ? (batch.kinds[cell] as Kind) : Kind.String;
    kinds[cell] = kind;
    if (kind === Kind.Null) return 'fits';
    if (isOneOf(missing, bytes, start, end)) {
      kinds[cell] = Kind.Null;
      if (end > start) this.change(cell, '');
    } else if (!declaration) {
      if (marksNumbers && numberForm(bytes, start, end) !== NumberForm.None) kinds[cell] = Kind.Number;
    } else if (needsNoParsing(declaration, bytes, start, end)) {
      kinds[cell] = Kind.Number;
    } else if (start < end || !declaration.keepsEmpty) {
      const text = batch.cellText(cell);
      const value = declaration.parser.parse(text, kind);
      if (!value || value.isGuess) return value ? 'ambiguous' : 'misfit';
      kinds[cell] = value.kind;
      if (value.text !== text) this.change(cell, value.text);
    }
    return 'fits';
  }

  private change(cell: number, text: string): void {
    this.changedCells.push(cell);
    this.changedTexts.push(text);
  }

  private applyChanges(batch: Batch): { bytes: Buffer; offsets: Uint32Array } {
    const { changedCells, changedTexts, rewriter } = this;
    const growth = changedTexts.reduce((size, text) => size + 3 * text.length, 0);
    rewriter.begin(batch, growth);
    for (const [change, text] of changedTexts.entries()) {
      const at = rewriter.skipTo(changedCells[change]);
      rewriter.endCell(text === '' ? at : at + rewriter.bytes.write(text, at));
    }
    return rewriter.finish();
  }
}
