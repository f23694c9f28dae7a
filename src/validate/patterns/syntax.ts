// Rewrites a pattern so that it means the same to RE2 and to JavaScript, whose classes and escapes differ.
import { blockRange } from './blocks.js';

/** Table Schema takes its patterns from XML Schema, and JSON Schema takes them from ECMAScript. */
export type Flavour = 'xml' | 'ecma';

const NAME_START = String.raw`\p{L}_:`;

/** What each flavour's class escapes and dot stand for, as members of a class. A capital is the complement. */
const CLASSES: Record<Flavour, Record<string, string | undefined>> = {
  xml: {
    d: String.raw`\p{Nd}`,
    w: String.raw`\p{L}\p{M}\p{N}_`,
    s: String.raw` \t\n\f\r`,
    i: NAME_START,
    c: String.raw`${NAME_START}\p{M}\p{Nd}.\u{2d}`,
  },
  ecma: { d: '0-9', w: '0-9A-Za-z_', s: String.raw`\t-\r\p{Zs}\u{2028}\u{2029}\u{feff}` },
};
const LINE_ENDS: Record<Flavour, string> = { xml: String.raw`\n`, ecma: String.raw`\n\r\u{2028}\u{2029}` };

const TOKEN = /\\Q.*?(?:\\E|$)|\\[pPxu]\{[^}]*\}|\\[pP].|\\.|\{\d+(?:,\d*)?\}|./suy;
const MEMBER = /\\[pPxu]\{[^}]*\}|\\[pP].|\\.|\[:\^?\w+:\]|-\[|./suy;

const codePoint = (code: number): string => `\\u{${code.toString(16)}}`;
const literal = (text: string): string => Array.from(text, (each) => codePoint(each.codePointAt(0) ?? 0)).join('');

/** The members of a class that holds the characters which `source`, a pattern for one character, matches. */
function listMembers(source: string): string {
  const syntax = new RegExp(source, 'u');
  let members = '';
  for (let code = 0, start = -1; code <= 0x110000; code++) {
    const isMember = code < 0x110000 && syntax.test(String.fromCodePoint(code));
    if (isMember && start < 0) start = code;
    if (isMember || start < 0) continue;
    members += `${codePoint(start)}-${codePoint(code - 1)}`;
    start = -1;
  }
  return members;
}

class Rewriter {
  private at = 0;

  constructor(
    private readonly pattern: string,
    private readonly flavour: Flavour,
  ) {}

  rewrite(): string {
    const dot = /\(\?[a-z]*s[a-z-]*[:)]/.test(this.pattern) ? '.' : `[^${LINE_ENDS[this.flavour]}]`;
    let result = '';
    for (let token = this.next(TOKEN); token; token = this.next(TOKEN)) {
      const set = this.setOf(token);
      if (set) result += `[${set.isNegated ? '^' : ''}${set.members}]`;
      else if (token === '[') result += this.characterClass();
      else if (token === '.') result += dot;
      else if (token.startsWith('\\Q')) result += literal(token.slice(2).replace(/\\E$/, ''));
      else result += /^[\]{}]$/.test(token) ? literal(token) : plainEscape(token);
    }
    return result;
  }

  private next(syntax: RegExp): string {
    syntax.lastIndex = this.at;
    const [token = ''] = syntax.exec(this.pattern) ?? [];
    this.at += token.length;
    return token;
  }

  /** The characters of an escape that neither engine knows as this flavour means it. */
  private setOf(token: string): { members: string; isNegated: boolean } | undefined {
    if (token[0] !== '\\') return undefined;
    const block = /^\\p\{Is(.*)\}$/i.exec(token)?.[1];
    const members = block ? blockRange(block) : CLASSES[this.flavour][token.slice(1).toLowerCase()];
    return members === undefined ? undefined : { members, isNegated: /[A-Z]/.test(token[1]) };
  }

  /** Reads on from a `[`. RE2 can neither nest nor subtract classes, so those are listed character by character. */
  private characterClass(): string {
    const isXml = this.flavour === 'xml';
    const negation = this.next(/\^/y);
    const tokens = isXml && this.next(/\]/y) ? ['\\]'] : [];
    let subtracted: string | undefined;
    for (let token = this.next(MEMBER); token !== ']'; token = this.next(MEMBER)) {
      if (token === '' || subtracted) throw new SyntaxError('missing closing ]');
      if (token !== '-[') tokens.push(token);
      else if (isXml) subtracted = this.characterClass();
      else tokens.push('-', '[');
    }
    const isSet = (token = ''): boolean => /^\\p/i.test(token) || this.setOf(token) !== undefined;
    const members = tokens.map((token, index) => {
      const set = this.setOf(token);
      if (set) return set.isNegated ? listMembers(`[^${set.members}]`) : set.members;
      // As in `[\w-.]`, where the hyphen makes no range.
      const isLiteral = token === '[' || (token === '-' && (isSet(tokens[index - 1]) || isSet(tokens[index + 1])));
      return isLiteral ? literal(token) : plainEscape(token);
    });
    const base = `[${negation}${members.join('')}]`;
    return subtracted ? `[${listMembers(`(?!${subtracted})${base}`)}]` : base;
  }
}

/** Any other escape in the spelling that both engines take. */
function plainEscape(token: string): string {
  if (token === '\\Z') return '\\z';
  if (/^\\\W$|^\\_$/su.test(token)) return literal(token.slice(1));
  return token.replace(/^\\x\{/, '\\u{').replace(/^(\\[pP])([A-Z])$/, '$1{$2}');
}

export const portablePattern = (pattern: string, flavour: Flavour): string => new Rewriter(pattern, flavour).rewrite();

/** A portable pattern as JavaScript's own, with the flags, anchors and group names of Python and RE2 translated. */
export function nativePattern(portable: string, isWhole: boolean): RegExp {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(portable) ?? [];
  const [start, end] = ['(?:^(?<![^]))', '(?![^])'];
  const source = portable
    .slice(prefix.length)
    .replaceAll('\\A', start)
    .replaceAll('\\z', end)
    .replaceAll('(?P<', '(?<')
    .replace(/\(\?P=(\w+)\)/g, '\\k<$1>');
  // Compiled alone first, so that a stray bracket cannot pair with those around it.
  const anywhere = new RegExp(source, `u${flags}`);
  return isWhole ? new RegExp(`${start}(?:${source})${end}`, `u${flags}`) : anywhere;
}
