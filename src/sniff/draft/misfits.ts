import type { NoticeDraft } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Batch } from '../../base/table/batch.js';
import { quoted } from '../../base/text.js';
import { MISSING } from '../../values/advice.js';
import type { Meaning } from '../../values/meaning.js';
import { Cell, describeMisfit, ValueReader } from '../../values/value-reader.js';

/** Finds the first cell that spoils a column of numbers or dates, and so makes a draft take it for text. */
export class MisfitFinder {
  notice?: NoticeDraft;
  private readonly reader: ValueReader;

  constructor(
    private readonly meaning: Meaning,
    private readonly column: number,
  ) {
    this.reader = new ValueReader(meaning);
  }

  add(batch: Batch): void {
    const { meaning, column, reader } = this;
    for (let row = 0; row < batch.rowCount && !this.notice; row++) {
      if (reader.read(batch, row, column) !== Cell.Misfit) continue;
      const text = batch.text(row, column);
      const { expected, hint: advice } = describeMisfit(meaning, text);
      // `--null` would hide a slip, such as a day that does not exist, in every later row too.
      const isSlip = advice.startsWith(option('nulls')) && !MISSING.test(text);
      const hint = isSlip ? 'correct the cell and draft again, or give the field its type yourself' : advice;
      const message = `column ${quoted(meaning.name)} is drafted as text, so its type is not checked: ${quoted(text)} is not ${expected}`;
      this.notice = { code: 'spoilt-column', file: batch.origins.file, line: batch.origins.line(row), message, hint };
    }
  }
}
