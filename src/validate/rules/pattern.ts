import { RE2JS } from 're2js';
import { quoted } from '../../base/text.js';
import type { Descriptor } from '../../values/schema/descriptor.js';

const NAME_START = String.raw`\p{L}_:`;

/** What XML Schema's class escapes stand for. Unlike RE2's, they cover all of Unicode. */
const CLASSES: Record<string, string | undefined> = {
  d: String.raw`\p{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}_`,
  i: NAME_START,
  c: String.raw`${NAME_START}\p{M}\p{Nd}.\-`,
};

const ESCAPE = String.raw`\\[pP]\{[^}]*\}|\\.`;
const MEMBERS = String.raw`\]?(?:\\.|\[:\w+:\]|(?!-\[)[^\]\\])*`;
/** An escape, or a character class with the one that is subtracted from it, as in `[a-z-[aeiou]]`. */
const PIECE = new RegExp(String.raw`${ESCAPE}|\[(\^?)(${MEMBERS})(?:-(\[\^?${MEMBERS}\]))?\]`, 'gs');

/** The members of a class that holds the characters which `source`, a pattern for one character, matches. */
function listMembers(source: string): string {
  const syntax = new RegExp(source, 'u');
  const hex = (code: number): string => `\\x{${code.toString(16)}}`;
  let members = '';
  for (let code = 0, start = -1; code <= 0x110000; code++) {
    const isMember = code < 0x110000 && syntax.test(String.fromCodePoint(code));
    if (isMember && start < 0) start = code;
    if (isMember || start < 0) continue;
    members += `${hex(start)}-${hex(code - 1)}`;
    start = -1;
  }
  return members;
}

function expandMembers(members: string, write: (complement: string) => string): string {
  return members.replace(new RegExp(ESCAPE, 'gs'), (sequence) => {
    const positive = CLASSES[sequence.slice(1).toLowerCase()];
    if (positive === undefined)
      return /^\\[\w\\]/.test(sequence) ? sequence : `\\u{${sequence.codePointAt(1)?.toString(16)}}`;
    return CLASSES[sequence[1]] ?? write(`[^${positive}]`);
  });
}

/** RE2 can neither nest nor subtract classes, so those are worked out character by character. */
function fromXmlSchema(pattern: string): string {
  const complement = (source: string): string => listMembers(source).replaceAll('\\x', '\\u');
  return pattern.replace(PIECE, (piece, negation?: string, members = '', subtracted?: string) => {
    if (negation === undefined) {
      const positive = CLASSES[piece.slice(1).toLowerCase()];
      if (positive === undefined) return piece === '\\Z' ? '\\z' : piece;
      return CLASSES[piece[1]] ? `[${positive}]` : `[^${positive}]`;
    }
    const base = `[${negation}${expandMembers(members, complement)}]`;
    return subtracted ? `[${listMembers(`(?!${expandMembers(subtracted, complement)})${base}`)}]` : base;
  });
}

/** Compiles a pattern for an engine that runs in linear time, and so lacks lookaround and backreferences. */
export function compileLinear(pattern: string): RE2JS {
  const unsupported = /^(?:\\[^k1-9]|\[(?:\\.|[^\]\\])*\]|[^\\[])*?(\\[k1-9]|\(\?<?[=!])/s.exec(pattern)?.[1];
  if (unsupported) throw new Error(`${unsupported} cannot be matched in linear time`);
  return RE2JS.compile(RE2JS.translateRegExp(pattern));
}

/** The test for a Table Schema pattern, which must match the whole text. */
export function wholeMatcher(pattern: string): (text: string) => boolean {
  const compiled = compileLinear(fromXmlSchema(pattern));
  return (text) => compiled.testExact(text);
}

/** Blames `node` if `compile` fails on `pattern`. */
export function checkPattern(
  node: Descriptor,
  compile: (pattern: string) => unknown = wholeMatcher,
  pattern = node.text(),
): void {
  try {
    compile(pattern);
  } catch (error) {
    const cause = (error as Error).message.replace(/^error parsing regexp: |: `.*/gs, '');
    throw node.error(`the pattern ${quoted(pattern)} cannot be used: ${cause}`);
  }
}
