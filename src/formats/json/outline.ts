import { MAX_COLUMNS } from '../../base/limits.js';
import { Lexer, Token } from './lexer.js';

/** An open array or object outside the rows. */
interface Frame {
  /** Its path, with a dot before each step. */
  path: string;
  /** The next element's index; undefined in an object. */
  index?: number;
}

const LISTED_ARRAYS = 5;

/** Follows the structure around the rows, and tells which values are rows. */
export class Outline {
  /** The top-level values so far, and how many of them had something at the path. */
  documents = 0;
  matches = 0;
  /** The paths of the first arrays that are off the path. */
  readonly otherArrays = new Set<string>();
  /** Whether an array at the path is one row, and not a list of rows. */
  arraysAreRows = false;
  /** Whether an array named `columns` stands beside rows that are named `data` or `rows`. */
  hasColumnsBeside = false;
  private readonly target: string;
  private readonly frames: Frame[] = [];
  private key = '';
  private lastMatch = 0;

  constructor(
    private readonly lexer: Lexer,
    path: string | undefined,
  ) {
    this.target = path === undefined ? '' : `.${path}`;
  }

  /** Whether the latest row is an item of an array. */
  get isInList(): boolean {
    return this.frames.at(-1)?.path === this.target;
  }

  /** Whether an array, or else an object, would be a row if it came next. */
  expectsRow(isArray: boolean): boolean {
    const frame = this.frames.at(-1);
    return frame ? frame.path === this.target : this.target === '' && (!isArray || this.arraysAreRows);
  }

  /** Takes a token that is outside any row, and returns whether it starts one. */
  startsRow(token: Token): boolean {
    const { frames, target } = this;
    const { input, start, position } = this.lexer;
    if (token === Token.Close) frames.pop();
    if (token === Token.Key) this.key = JSON.parse(input.toString('utf8', start, position));
    if (token > Token.Object) return false;
    const parent = frames.at(-1);
    if (parent?.path === target) return true;
    if (!parent) this.documents++;
    const path = parent ? `${parent.path}.${parent.index === undefined ? this.key : parent.index++}` : '';
    if (path === target) {
      if (this.lastMatch < this.documents) this.matches++;
      this.lastMatch = this.documents;
      if (token === Token.Null && parent) return false;
      if (token !== Token.Array || this.arraysAreRows) return true;
    } else if (token === Token.Array && parent) {
      if (this.otherArrays.size < LISTED_ARRAYS) this.otherArrays.add(path.slice(1));
      this.hasColumnsBeside ||= path === target.replace(/\.(?:data|rows)$/, '.columns');
    }
    if (token >= Token.Array) frames.push({ path, index: token === Token.Array ? 0 : undefined });
    return false;
  }
}

/** Tells a text of arrays that are rows, such as `["a","b"]` and `[1,2]`, from one whose array lists the rows. */
export class ArrayProbe {
  private readonly lexer = new Lexer('');
  private elements = 0;
  private isClosed = false;

  /** `isLines` settles the case of one array of bare values, which could be a row or a column. */
  constructor(
    private readonly isLines: boolean,
    private readonly maxRecordSize: number,
  ) {}

  /** Whether the arrays are rows, given the text so far. Undefined until it can be told. */
  judge(text: Buffer, isLast: boolean): boolean | undefined {
    const { lexer } = this;
    lexer.show(text, 0, isLast);
    for (;;) {
      const { depth } = lexer;
      const token = lexer.next();
      if (lexer.position > this.maxRecordSize) return false;
      if (token === Token.More) return undefined;
      if (this.isClosed) return token !== Token.End;
      if (depth === 0 && token !== Token.Array) return false;
      // What only looks like an array, such as `[INFO] started`, is a bad row that can be dropped.
      if (token === Token.Fault) return this.isLines || this.elements === 0;
      if (depth !== 1) continue;
      if (this.elements++ === 0 && (token > Token.Null || this.isLines)) return token <= Token.Null;
      if (this.elements > MAX_COLUMNS + 1) return false;
      this.isClosed = token === Token.Close;
    }
  }
}
