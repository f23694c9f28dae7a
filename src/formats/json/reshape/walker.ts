import { CsvjetError } from '../../../base/errors.js';
import { recordTooLarge } from '../../../base/limits.js';
import { option } from '../../../base/mention.js';
import { type Lexer, Token } from '../lexer.js';
import { compacted } from '../row.js';

/** The text of a row on one line, with a character for each byte, and the line of the input that it comes from. */
export interface RowText {
  text: string;
  line: number;
}

/** A job that yields rows, and undefined whenever the lexer needs more input. */
export type Walk<Result = void> = Generator<RowText | undefined, Result>;

/** A key as it was written, with a character for each byte, as the text that it stands for. */
export const keyName = (key: string): string => JSON.parse(Buffer.from(key, 'latin1').toString());

/** Reads a JSON text from the top down, holding one value at a time. */
export class Walker {
  constructor(
    readonly lexer: Lexer,
    private readonly maxRecordSize: number,
  ) {}

  /** That of the latest token. */
  get line(): number {
    return this.lexer.lineAt(this.lexer.start);
  }

  /** The next token. The text before it may be dropped. */
  *next(): Walk<Token> {
    for (;;) {
      const token = this.lexer.next();
      this.lexer.mark = this.lexer.start;
      if (this.isWhole(token)) return token;
      yield;
    }
  }

  /** Reads to the end of the value that `token` starts, and returns it without white space. */
  *value(token: Token): Walk<string> {
    const { lexer } = this;
    const depth = token < Token.Array ? Infinity : lexer.depth;
    while (lexer.depth >= depth) if (!this.isWhole(lexer.next())) yield;
    if (token < Token.Array) return lexer.input.toString('latin1', lexer.mark, lexer.position);
    return compacted(lexer.input.subarray(lexer.mark, lexer.position)).toString('latin1');
  }

  *skip(token: Token): Walk {
    const depth = token < Token.Array ? Infinity : this.lexer.depth;
    while (this.lexer.depth >= depth) yield* this.next();
  }

  /**
   * Has `visit` read each value in the array or object that has just been opened. `key` is in JSON's spelling; in an
   * array it is the index.
   */
  *each(visit: (token: Token, key: string) => Walk): Walk {
    for (let index = 0; ; index++) {
      let token = yield* this.next();
      if (token === Token.Close) return;
      const key = token === Token.Key ? yield* this.value(Token.String) : `"${index}"`;
      if (token === Token.Key) token = yield* this.next();
      yield* visit(token, key);
    }
  }

  /** Has `visit` read what each top-level value holds at a dotted path. Returns whether none held anything there. */
  *at(path: string | undefined, visit: (token: Token) => Walk): Walk<boolean> {
    const target = path === undefined ? '' : `.${path}`;
    let [documents, matches] = [0, 0];
    const descend = (token: Token, here: string): Walk => {
      if (here === target) {
        matches++;
        return visit(token);
      }
      if (token < Token.Array || !target.startsWith(`${here}.`)) return this.skip(token);
      return this.each((inner, key) => descend(inner, `${here}.${keyName(key)}`));
    };
    for (let token = yield* this.next(); token !== Token.End; token = yield* this.next(), documents++) {
      yield* descend(token, '');
    }
    return documents > 0 && matches === 0;
  }

  /** An error at the latest token. */
  fault(message: string, hint?: string): CsvjetError {
    return new CsvjetError('source-error', message, { ...this.lexer.locate(this.lexer.start), hint });
  }

  /** Throws if `size` bytes are more than may be held at once. `reason` says why they are held. */
  checkSize(size: number, reason = ''): void {
    if (size <= this.maxRecordSize) return;
    const place = { file: this.lexer.file, line: this.line, hint: `${option('maxRecordSize')} raises the limit` };
    throw new CsvjetError('record-too-large', recordTooLarge(this.maxRecordSize) + reason, place);
  }

  private isWhole(token: Token): boolean {
    const { lexer } = this;
    if (token === Token.Fault)
      throw new CsvjetError(lexer.fault.code, lexer.fault.message, lexer.locate(lexer.fault.at));
    this.checkSize(lexer.position - lexer.mark);
    return token !== Token.More;
  }
}
