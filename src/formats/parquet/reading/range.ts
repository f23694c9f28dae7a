import { Kind } from '../../../base/table/batch.js';
import { type CellRun, NO_TEXTS, TextBuffer } from './texts.js';

/** A column that is not stored: integers from `next` on, `step` apart. */
export class RangeReader implements CellRun {
  readonly ids: Int32Array;
  texts = NO_TEXTS;
  length = 0;
  position = 0;
  private readonly out = new TextBuffer();

  constructor(
    private next: number,
    private readonly step: number,
    runLength: number,
  ) {
    this.ids = Int32Array.from({ length: runLength }, (_, index) => index);
  }

  refill(most: number): void {
    this.position = 0;
    this.length = Math.min(most, this.ids.length);
    for (let left = this.length; left > 0; left--, this.next += this.step) {
      this.out.decimal(this.next, 0);
      this.out.end(Kind.Number);
    }
    this.texts = this.out.take();
  }

  finish(): void {}
}
