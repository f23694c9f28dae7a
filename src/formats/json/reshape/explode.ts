import { Lexer, Token } from '../lexer.js';
import { keyName } from './walker.js';

/** A value in a row's text, and the dotted name that it has there. */
interface Span {
  name: string;
  start: number;
  end: number;
}

const LISTED_ARRAYS = 5;

/** Makes a row for each item of the array at a dotted path, and of any array on the way there. */
export class Exploder {
  /** Whether any row has had a value at the path. */
  hasMatched = false;
  /** The first names of arrays that are off the path. */
  readonly otherArrays = new Set<string>();

  constructor(readonly path: string) {}

  /** `row` is valid JSON, with a character for each byte. An empty array gives one row, with null in its place. */
  *rowsOf(row: string, name = ''): Generator<string> {
    const found = this.findArray(row, name);
    if (!found) return yield row;
    const { array, items } = found;
    const [before, after] = [row.slice(0, array.start), row.slice(array.end)];
    if (items.length === 0) yield `${before}null${after}`;
    for (const item of items) {
      const isOnTheWay = array.name !== this.path && item[0] === '{';
      for (const value of isOnTheWay ? this.rowsOf(item, array.name) : [item]) yield before + value + after;
    }
  }

  /** The first array in `text` that is at the path or on the way to it. `outer` is the name of `text` itself. */
  private findArray(text: string, outer: string): { array: Span; items: string[] } | undefined {
    if (text[0] !== '{') return undefined;
    const lexer = new Lexer('');
    lexer.show(Buffer.from(text, 'latin1'), 0, true);
    const passOver = (token: Token): void => {
      for (const depth = token < Token.Array ? Infinity : lexer.depth; lexer.depth >= depth; ) lexer.next();
    };
    const prefixes = [outer && `${outer}.`];
    for (lexer.next(); prefixes.length > 0; ) {
      if (lexer.next() === Token.Close) {
        prefixes.pop();
        continue;
      }
      const key = text.slice(lexer.start, lexer.position);
      const name = prefixes.at(-1) + (/[\\\x80-\xff]/.test(key) ? keyName(key) : key.slice(1, -1));
      const token = lexer.next();
      this.hasMatched ||= name === this.path;
      if (token === Token.Object) prefixes.push(`${name}.`);
      if (token !== Token.Array) continue;
      if (name !== this.path && !this.path.startsWith(`${name}.`)) {
        if (this.otherArrays.size < LISTED_ARRAYS) this.otherArrays.add(name);
        passOver(token);
        continue;
      }
      const { start } = lexer;
      const items: string[] = [];
      for (let item = lexer.next(); item !== Token.Close; item = lexer.next()) {
        const itemStart = lexer.start;
        passOver(item);
        items.push(text.slice(itemStart, lexer.position));
      }
      return { array: { name, start, end: lexer.position }, items };
    }
    return undefined;
  }
}
