import { isAscii } from 'node:buffer';
import type { Decoder, Position } from '../../base/decoder.js';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { Column } from '../../base/table/project.js';
import { type Field, Fields, newKeysError } from './fields.js';
import { Lexer } from './lexer.js';
import { dropRow, type Outcome, RowReader } from './row-reader.js';

/** What any thread needs to read a file of objects that stand alone, as in JSON Lines. */
export interface LinesSettings {
  file: string;
  start: Position;
  /** The names that `--columns` fixes the header to. Without them, the header is that of `examples`. */
  wanted?: readonly string[];
  /** See `Fields.examples`. Without these too, the header is open. */
  examples?: readonly string[];
}

/** The likely start of the first row after the first byte of `probe`: a brace that opens a line. */
export function guessRowStart(probe: Buffer): number {
  return probe.indexOf('\n{') + 1 || probe.length;
}

export class LinesDecoder extends RowReader implements Decoder {
  limit = Infinity;
  expectedBytes = 0;
  needsAscii = false;
  hasMetNonAscii = false;
  isEnded = false;
  readonly isSplittable = true;
  readonly guessStart = guessRowStart;
  readonly fields: Fields;
  private readonly header: readonly Field[];
  /** The most fields that there can be, unless the file has changed. */
  private readonly mostFields: number;
  /** Where the last batch started. */
  private last = { byte: 0, row: 0 };

  constructor({ file, start, wanted, examples }: LinesSettings, options: Options, events: Events) {
    const fields = new Fields(wanted);
    fields.learn(examples ?? []);
    const header = fields.columns();
    super(new Lexer(file), { fields, columns: header }, options, events, false);
    [this.fields, this.header, this.mostFields] = [fields, header, examples ? fields.all.length : Infinity];
    this.restart(start);
  }

  get position(): Position {
    const { lexer, nextByte } = this;
    return { byte: nextByte, line: lexer.lineAt(nextByte - lexer.byte), row: this.finder.count };
  }

  get unread(): Buffer {
    return this.lexer.input.subarray(this.nextByte - this.lexer.byte);
  }

  get isDone(): boolean {
    return this.isEnded || this.nextByte >= this.stop;
  }

  select(columns: readonly Column[] | undefined): void {
    this.plan.columns = columns?.map((column) => this.header[column as number]) ?? this.header;
    this.builder = this.newBuilder();
    this.fast?.takeColumns();
  }

  restart({ byte, line, row }: Position): void {
    const { lexer } = this;
    lexer.show(lexer.input.subarray(0, 0), 0, false);
    lexer.placeAt(byte, line);
    this.finder.resumeAt(0, row);
    if (this.fast) this.fast.validUpTo = 0;
    this.isEnded = this.hasMetNonAscii = false;
  }

  space(most?: number): Buffer {
    this.lexer.prepareToDrop();
    return this.window.space(this.options.chunking?.chunkSize ?? most);
  }

  commit(count: number): void {
    this.window.commit(count);
    const { input } = this.lexer;
    this.hasMetNonAscii ||= !isAscii(input.subarray(input.length - count));
  }

  next(): Batch | undefined {
    if (this.needsAscii && this.hasMetNonAscii) return undefined;
    this.last = { byte: this.nextByte, row: this.finder.count };
    for (;;) {
      const outcome = this.fillUpToFault();
      if (this.fields.all.length > this.mostFields) throw newKeysError(this.lexer.file);
      this.isEnded = outcome === 'end';
      if (this.builder.rowCount > 0) return this.finish();
      if (typeof outcome === 'string') return undefined;
      dropRow(this.lexer, outcome, this.events);
    }
  }

  rewind(): void {
    this.finder.resumeAt(this.last.byte - this.lexer.byte, this.last.row);
    this.isEnded = false;
  }

  /** A bad row after good ones is left to be found again, so that they come first. */
  private fillUpToFault(): Outcome {
    try {
      const outcome = this.fill(this.rowCount + this.limit);
      if (typeof outcome === 'string' || this.builder.rowCount === 0) return outcome;
    } catch (error) {
      if (this.builder.rowCount === 0 || !(error instanceof CsvjetError)) throw error;
    }
    this.finder.resumeAt(this.lexer.mark, this.firstNumber - 1 + this.builder.rowCount);
    return 'row';
  }
}

export function createDecoder(settings: LinesSettings, options: Options, events: Events): Decoder {
  return new LinesDecoder(settings, options, events);
}
