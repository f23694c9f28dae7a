import { CsvjetError } from '../../base/errors.js';
import { DEFAULT_MAX_RECORD_SIZE, recordTooLarge } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { InputOptions } from '../../base/options.js';
import { EXCERPT_MARGIN, LF } from './cursor.js';
import { type Fault, isBlank, type Lexer, Token } from './lexer.js';
import { ArrayProbe, Outline } from './outline.js';
import { Row, type Shape } from './row.js';

const SHAPES = { object: 'an object', array: 'an array', value: 'a bare value' };
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');
const pathHint = (): string =>
  `if the rows are in an array inside this value, name it with ${option('jsonPath')}; ${option('jsonShape')} reads an object of them`;

/** Finds the rows of a JSON text, without I/O. What it has found lies between the lexer's mark and its position. */
export class RowFinder {
  readonly row: Row;
  readonly outline: Outline;
  readonly maxRecordSize: number;
  /** That of the first good row, which the others must share. */
  shape?: Shape;
  /** The rows so far, bad ones included. */
  count = 0;
  private linesToSkip: number;
  private probe?: ArrayProbe;
  private isInRow = false;
  private fault?: Fault;
  /** How far past the mark the end of a bad row has been looked for. */
  private searched = 0;

  constructor(
    readonly lexer: Lexer,
    options: InputOptions,
    private readonly skipsBadRows: boolean,
  ) {
    this.row = new Row(lexer);
    this.outline = new Outline(lexer, options.jsonPath);
    this.maxRecordSize = options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE;
    this.linesToSkip = options.skipLines ?? 0;
    if (options.jsonPath === undefined) this.probe = new ArrayProbe(options.from === 'jsonl', this.maxRecordSize);
  }

  /** Whether the next value is a row if it has the known shape, so that other code can take it. */
  get isBetweenRows(): boolean {
    const { shape } = this;
    return shape !== undefined && !this.isInRow && !this.fault && this.outline.expectsRow(shape === 'array');
  }

  /** Goes on at `offset`, after `count` rows, in a text of objects that stand alone. */
  resumeAt(offset: number, count: number): void {
    this.lexer.resumeAt(offset, 0);
    [this.shape, this.count, this.outline.arraysAreRows] = ['object', count, true];
    [this.probe, this.fault, this.isInRow, this.linesToSkip] = [undefined, undefined, false, 0];
  }

  /** Finds a good row, or a bad one to drop (the function makes its error), or throws. */
  next(): 'row' | 'more' | 'end' | (() => CsvjetError) {
    if (!this.isReady()) return 'more';
    const { lexer, row } = this;
    while (!this.fault) {
      const token = lexer.next();
      if (!this.isInRow) lexer.mark = lexer.start;
      this.checkSize(lexer.position);
      if (token === Token.More || token === Token.End) return token === Token.More ? 'more' : 'end';
      if (token === Token.Fault) {
        this.noteFault(this.syntaxFault());
        break;
      }
      if (this.isInRow) row.add(token);
      else if (this.outline.startsRow(token)) row.begin(token);
      else continue;
      this.isInRow = true;
      if (row.isTooWide) {
        const message = 'more than 100,000 columns, which is the limit';
        this.noteFault({ code: 'limit-exceeded', message, at: lexer.start, hint: pathHint() });
      } else if (row.isWhole) {
        const fault = this.shapeFault() ?? row.encodingFault();
        if (fault) {
          this.noteFault(fault);
          break;
        }
        this.shape = row.shape;
        // Where rows stand alone, an array among them is one more row.
        if (row.outerDepth === 0) this.outline.arraysAreRows = true;
        this.isInRow = false;
        this.count++;
        return 'row';
      }
    }
    return this.settle(this.fault ?? lexer.fault);
  }

  /** Passes the lines above the text, and finds out how the text lists its rows. */
  private isReady(): boolean {
    const { lexer } = this;
    for (; this.linesToSkip > 0; this.linesToSkip--) {
      const lineEnd = lexer.input.indexOf(LF, lexer.position);
      lexer.resumeAt(lineEnd < 0 ? lexer.input.length : lineEnd + 1);
      if (lineEnd < 0) return lexer.isLast;
    }
    if (!this.probe) return true;
    const verdict = this.probe.judge(lexer.input.subarray(lexer.position), lexer.isLast);
    if (verdict === undefined) return false;
    this.outline.arraysAreRows = verdict;
    this.probe = undefined;
    return true;
  }

  private checkSize(end: number): void {
    const { lexer, maxRecordSize } = this;
    if (end - lexer.mark <= maxRecordSize) return;
    const { file, mark } = lexer;
    const hint = `${option('maxRecordSize')} raises the limit; ${pathHint()}`;
    throw new CsvjetError('record-too-large', recordTooLarge(maxRecordSize), { file, line: lexer.lineAt(mark), hint });
  }

  private shapeFault(): Fault | undefined {
    const { shape, row } = this;
    if (shape === undefined || shape === row.shape) return undefined;
    const message = `row ${this.count + 1} is ${SHAPES[row.shape]}, but the first row is ${SHAPES[shape]}`;
    return { code: 'source-error', message, at: this.lexer.mark };
  }

  /** The lexer's fault, unless that is only where it shows that a row was left open. */
  private syntaxFault(): Fault {
    const { fault, input, mark, start } = this.lexer;
    const opensLine = input[start - 1] === LF && (input[start] === OPEN_OBJECT || input[start] === OPEN_ARRAY);
    const isLeftOpen = start === input.length || (opensLine && this.row.outerDepth === 0);
    if (!this.isInRow || !isLeftOpen || fault.code !== 'source-error') return fault;
    return { code: 'source-error', message: `the ${this.row.shape} that starts here is never closed`, at: mark };
  }

  /** Keeps a fault, with its offset from the mark, until enough input has come to deal with it. */
  private noteFault(fault: Fault): void {
    this.fault = { ...fault, at: fault.at - this.lexer.mark };
    this.searched = 0;
  }

  private settle({ code, message, at, hint }: Fault): 'more' | (() => CsvjetError) {
    const { lexer, row, isInRow } = this;
    const { input, mark, isLast } = lexer;
    if (!isLast && input.length <= mark + at + EXCERPT_MARGIN && !input.includes(LF, mark + at)) return 'more';
    const depth = isInRow ? row.outerDepth : lexer.depth;
    const isWhole = isInRow && row.isWhole;
    const canBeDropped = isWhole || depth === 0;
    const advice = canBeDropped
      ? `${option('onError', 'skip')} drops such rows`
      : 'a document that is broken inside its array of rows cannot be read past this place';
    const number = isInRow || canBeDropped ? this.count + 1 : undefined;
    const describe = (): CsvjetError =>
      new CsvjetError(code, message, {
        ...lexer.locate(mark + at),
        row: number,
        hint: hint ? `${hint}; ${advice}` : advice,
      });
    if (!this.skipsBadRows || !canBeDropped) throw describe();
    const end = isWhole && (depth > 0 || row.shape !== 'value') ? lexer.position : this.nextRowStart();
    if (end === undefined) return 'more';
    lexer.resumeAt(end, depth);
    lexer.mark = mark;
    this.fault = undefined;
    this.isInRow = false;
    this.count++;
    return describe;
  }

  /** The start of the next line that is not part of the broken value at the mark: neither indented more, nor a closer. */
  private nextRowStart(): number | undefined {
    const { input, mark, isLast } = this.lexer;
    let indent = 0;
    while (indent < EXCERPT_MARGIN && input[mark - indent - 1] !== LF && isBlank(input[mark - indent - 1])) indent++;
    for (;;) {
      const lineEnd = input.indexOf(LF, mark + this.searched);
      this.searched = (lineEnd < 0 ? input.length : lineEnd) - mark;
      this.checkSize(mark + this.searched);
      let first = mark + this.searched + 1;
      while (first <= lineEnd + indent && input[first] !== LF && isBlank(input[first])) first++;
      if (first >= input.length) return isLast ? input.length : undefined;
      const continues = isBlank(input[first]) || input[first] === CLOSE_ARRAY || input[first] === CLOSE_OBJECT;
      if (!continues) return lineEnd + 1;
      this.searched++;
    }
  }
}
