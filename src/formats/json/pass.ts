import type { Events } from '../../base/events.js';
import type { ByteSource } from '../../base/io/source.js';
import type { TextInput } from '../../base/io/text.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { afterLine } from '../common/replay.js';
import type { ColumnPlan } from './fields.js';
import { Lexer } from './lexer.js';
import { dropRow, type Outcome, RowReader } from './row-reader.js';

/** The input that a pass reads. */
export interface Origin {
  file: string;
  text: TextInput;
}

/** One reading of a JSON text, from its start. */
export class Pass extends RowReader {
  isAtEnd = false;

  constructor(
    private readonly source: ByteSource,
    { file, text }: Origin,
    plan: ColumnPlan,
    options: Options,
    events: Events,
  ) {
    super(new Lexer(file, text.bomLength), plan, options, events, text.source.pace !== undefined);
    text.parser = afterLine(() => this.lexer.lineAt(this.lexer.input.length));
  }

  /** Reads on until `limit` good rows have been read in all. The rows before a fault come before it is thrown. */
  async *batches(limit: number): AsyncGenerator<Batch> {
    const { lexer, window } = this;
    while (this.rowCount < limit && !this.isAtEnd) {
      let outcome: Outcome;
      try {
        outcome = this.fill(limit);
      } finally {
        if (this.builder.rowCount > 0) yield this.finish();
      }
      if (outcome === 'stop') return;
      if (outcome === 'more') {
        lexer.prepareToDrop();
        window.commit(await this.source.read(window.space()));
      } else if (outcome === 'end') this.isAtEnd = true;
      else if (outcome !== 'row') dropRow(lexer, outcome, this.events);
    }
  }
}
