import { MAX_COLUMNS } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import { Kind } from '../../base/table/batch.js';
import type { BatchBuilder } from '../../base/table/batch-builder.js';
import { findInvalidUtf8 } from '../../encoding/utf8.js';
import { type Fault, isBlank, type Lexer, Token } from './lexer.js';

/** A row is an object, an array, or a bare value. */
export type Shape = 'object' | 'array' | 'value';

/** A value in a row. Offsets count from the row's start, and include a string's quotes. */
export interface Member {
  /** The objects between it and the row. */
  depth: number;
  keyStart: number;
  keyEnd: number;
  start: number;
  end: number;
  token: Token;
  isEscaped: boolean;
  /** Whether it is an object whose own members follow it. */
  hasMembers: boolean;
}

const [QUOTE, BACKSLASH] = Buffer.from('"\\');

/** Matches each escape, and captures those that are half of a surrogate pair. */
const ESCAPES = /\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)|\\./gi;

/** Valid JSON without the white space between its tokens. */
export function compacted(json: Buffer): Buffer {
  const result = Buffer.allocUnsafe(json.length);
  let size = 0;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    if (json[at] === QUOTE) isInString = !isInString;
    else if (json[at] === BACKSLASH) result[size++] = json[at++];
    else if (!isInString && isBlank(json[at])) continue;
    result[size++] = json[at];
  }
  return result.subarray(0, size);
}

/** One row, gathered token by token. It starts at the lexer's mark. Arrays inside it are single members. */
export class Row {
  shape: Shape = 'value';
  members: Member[] = [];
  /** The lexer's depth around the row. */
  outerDepth = 0;
  /** The members that are still open, outermost first. */
  private open: Member[] = [];
  /** The lexer's depth inside the member whose content is being passed over, or Infinity. */
  private opaqueDepth = Infinity;
  private keyStart = 0;
  private keyEnd = 0;
  private cellCount = 0;
  private hasEscapes = false;

  constructor(private readonly lexer: Lexer) {}

  get isWhole(): boolean {
    return this.lexer.depth === this.outerDepth;
  }

  get isTooWide(): boolean {
    return this.cellCount > MAX_COLUMNS;
  }

  begin(token: Token): void {
    this.shape = token === Token.Object ? 'object' : token === Token.Array ? 'array' : 'value';
    this.outerDepth = this.lexer.depth - (this.shape === 'value' ? 0 : 1);
    this.lexer.mark = this.lexer.start;
    this.members = [];
    this.open = [];
    this.opaqueDepth = Infinity;
    this.cellCount = 0;
    this.hasEscapes = false;
    if (this.shape === 'value') this.add(token);
  }

  add(token: Token): void {
    const { mark, depth, isEscaped } = this.lexer;
    const start = this.lexer.start - mark;
    const end = this.lexer.position - mark;
    this.hasEscapes ||= isEscaped;
    if (depth >= this.opaqueDepth) return;
    if (token === Token.Key) {
      this.keyStart = start;
      this.keyEnd = end;
    } else if (token === Token.Close) {
      const member = this.open.pop();
      if (member) member.end = end;
      this.opaqueDepth = Infinity;
    } else {
      const { keyStart, keyEnd, open } = this;
      const parent = open.at(-1);
      if (!parent || parent.hasMembers) this.cellCount++;
      if (parent) parent.hasMembers = true;
      const member = { depth: open.length, keyStart, keyEnd, start, end, token, isEscaped, hasMembers: false };
      this.members.push(member);
      if (token >= Token.Array) open.push(member);
      if (token === Token.Array || (token === Token.Object && this.shape === 'array')) this.opaqueDepth = depth;
    }
  }

  /** What keeps a whole row's text from being UTF-8, if anything does. */
  encodingFault(): Fault | undefined {
    const { input, mark, position } = this.lexer;
    const code = 'encoding-error';
    const at = findInvalidUtf8(input, mark, position);
    if (at >= 0) {
      const hint = `name the right encoding with ${option('encoding')}`;
      return { code, at, message: "these bytes are not valid in the input's encoding", hint };
    }
    if (!this.hasEscapes) return undefined;
    for (const { 1: half, index } of this.latin1.matchAll(ESCAPES)) {
      if (half) return { code, at: mark + index, message: `${half} is half of a surrogate pair, and so no character` };
    }
    return undefined;
  }

  /** A whole row's text with one character for each byte, so that members' offsets hold in it. */
  get latin1(): string {
    const { input, mark, position } = this.lexer;
    return input.toString('latin1', mark, position);
  }

  addCell({ token, start, end, isEscaped }: Member, builder: BatchBuilder): void {
    const { input, mark } = this.lexer;
    if (token === Token.Null) {
      builder.addNull();
    } else if (token >= Token.Array) {
      const json = compacted(input.subarray(mark + start, mark + end));
      builder.addBytes(json, 0, json.length, Kind.Json);
    } else if (token !== Token.String) {
      builder.addBytes(input, mark + start, mark + end, token as Kind);
    } else if (isEscaped) {
      builder.addText(JSON.parse(input.toString('utf8', mark + start, mark + end)));
    } else {
      builder.addBytes(input, mark + start + 1, mark + end - 1);
    }
  }
}
