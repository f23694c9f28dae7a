// Splits a regular expression into tokens. Whatever stands for one character is rewritten in JavaScript's own syntax,
// since the flavours differ in their classes and escapes, and nowhere else.
import { blockRange } from './blocks.js';

/** Table Schema takes its patterns from XML Schema, and JSON Schema from ECMAScript. `sql` is for expressions. */
export type Flavour = 'xml' | 'ecma' | 'sql';

/** `at` is an index into the pattern. */
export class PatternFault extends SyntaxError {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export interface PatternToken {
  text: string;
  at: number;
  /** If it takes one character: a `RegExp` source that matches just those characters. */
  takes?: string;
}

const NAME_START = String.raw`\p{L}_:`;
const UNICODE = { d: String.raw`\p{Nd}`, w: String.raw`\p{L}\p{M}\p{N}_` };

/** What each flavour's class escapes stand for, as members of a class. A capital is the complement. */
const CLASSES: Record<Flavour, Record<string, string | undefined>> = {
  xml: { ...UNICODE, s: String.raw` \t\n\f\r`, i: NAME_START, c: String.raw`${NAME_START}\p{M}\p{Nd}.\u{2d}` },
  ecma: { d: '0-9', w: '0-9A-Za-z_', s: '\\s' },
  sql: { ...UNICODE, s: '\\s' },
};

const POSIX_CLASSES = String.raw`alnum=A-Za-z\d alpha=A-Za-z ascii=\0-\x7f blank=\x20\t cntrl=\0-\x1f\x7f digit=\d
  graph=!-~ lower=a-z print=\x20-~ punct=!-/:-@[-\x60{-~ space=\t-\r\x20 upper=A-Z word=\w xdigit=\dA-Fa-f`.split(
  /\s+/,
);

const ESCAPE = String.raw`\\(?:[pPxu]\{[^}]*\}|[pP].|x\w\w|u[dD][89abAB]\w\w\\u\w{4}|u\w{4}|c[A-Za-z]|0[0-7]{0,2}|.)`;
const OPENER = String.raw`\((?:\?(?:P?<[^\s<>=!()]+>|<?[=!]|P=\w+\)|[imsU]*(?:-[imsU]+)?[:)]))?`;
const STRUCTURE = new RegExp(String.raw`${OPENER}|(?:[*+?]|\{\d+(?:,\d*)?\})\??|\\[AbBzZ1-9]|\\k<\w+>|[)|^$.]`, 'y');
const CHARACTER = new RegExp(`${ESCAPE}|.`, 'suy');
const MEMBER = new RegExp(String.raw`${ESCAPE}|\[:\^?\w+:\]|.`, 'suy');

const codePoint = (code = 0): string => `\\u{${code.toString(16)}}`;
export const literal = (character: string): string => codePoint(character.codePointAt(0));

/** A character or an escape that is no class of the flavour, as JavaScript spells it. */
function plainCharacter(token: string, flavour: Flavour): string {
  const [, letter, negation, name] = /^\\([pP])\{?(\^?)([\w=]+)\}?$/.exec(token) ?? [];
  const property = name === 'Ascii' ? 'ASCII' : name && isScript(name) ? `sc=${name}` : name;
  if (property) return `\\${(letter === 'P') !== !!negation ? 'P' : 'p'}{${property}}`;
  if (/^\\[0a]/.test(token)) return codePoint(token === '\\a' ? 7 : Number.parseInt(token.slice(1), 8));
  // In a schema, as in JavaScript without the flag `u`, a letter that is no escape stands for itself.
  if (flavour !== 'sql' && /^\\[^\W\d_bfknprtuvP]$/.test(token)) return literal(token[1]);
  return /^\\[a-z\d]/i.test(token) ? token.replace('\\x{', '\\u{') : literal(token.replace(/^\\(?=.)/s, ''));
}

function isScript(name: string): boolean {
  try {
    return !!new RegExp(`\\p{sc=${name}}`, 'u');
  } catch {
    return false;
  }
}

class Tokenizer {
  private at = 0;

  constructor(
    private readonly pattern: string,
    private readonly flavour: Flavour,
  ) {}

  *tokens(): Generator<PatternToken> {
    while (this.at < this.pattern.length) {
      const { at } = this;
      const quotation = this.next(/\\Q.*?(?:\\E|$)/sy);
      for (const text of quotation.slice(2).replace(/\\E$/, '')) yield { text, at, takes: literal(text) };
      const text = quotation ? '' : this.next(STRUCTURE);
      if (text) yield { text, at };
      else if (!quotation) {
        const takes = this.character(at);
        yield { text: this.pattern.slice(at, this.at), at, takes };
      }
    }
  }

  private next(syntax: RegExp): string {
    syntax.lastIndex = this.at;
    // In XML Schema, `\c` is a class and takes no letter after it.
    const [token = ''] =
      (this.flavour === 'xml' && this.pattern.startsWith('\\c', this.at) && syntax.unicode
        ? ['\\c']
        : syntax.exec(this.pattern)) ?? [];
    this.at += token.length;
    return token;
  }

  private character(at: number): string {
    const token = this.next(CHARACTER);
    if (token === '\\') throw new PatternFault('this \\ of the pattern is never finished', at);
    if (token === '[') return this.characterClass(at);
    const set = this.setOf(token);
    return set ? `[${set.isNegated ? '^' : ''}${set.members}]` : plainCharacter(token, this.flavour);
  }

  /** The characters of an escape that JavaScript does not know as this flavour means it. */
  private setOf(token = ''): { members: string; isNegated: boolean } | undefined {
    const [, negation, posix] = /^\[:(\^?)(\w+)/.exec(token) ?? [];
    const listed = POSIX_CLASSES.find((each) => each.startsWith(`${posix}=`));
    if (posix === 'space' && this.flavour === 'sql') return { members: '\\s', isNegated: negation === '^' };
    if (posix) return { members: listed?.slice(posix.length + 1) ?? '\\p', isNegated: negation === '^' };
    if (token[0] !== '\\') return undefined;
    // Where letter case is ignored, a schema's `\P{Lu}` takes no letter at all, as `[^\p{Lu}]` does.
    const complement = this.flavour !== 'sql' && /^\\(?:P(?!\{(?:\^|Is))|p\{\^)/.test(token) && token.length > 2;
    if (complement) return { members: plainCharacter(token, this.flavour).replace('P', 'p'), isNegated: true };
    const block = /^\\p\{Is(.*)\}$/i.exec(token)?.[1];
    const members = block ? blockRange(block) : CLASSES[this.flavour][token.slice(1).toLowerCase()];
    if (block && !members) throw new PatternFault(`there is no Unicode block named ${block}`, this.at - token.length);
    return members === undefined ? undefined : { members, isNegated: /[A-Z]/.test(token[1]) };
  }

  /** Reads on from a `[`. A class within a class, or one that is subtracted, becomes a lookahead. */
  private characterClass(at: number): string {
    const negation = this.next(/\^/y);
    // Outside JavaScript, a `]` that comes first is a member, provided that another one closes the class.
    const tokens = this.flavour !== 'ecma' && this.next(/\](?=(?:\\.|[^\]\\])*\])/sy) ? [']'] : [];
    let subtracted = '';
    while (!this.next(/\]/y)) {
      if (this.at === this.pattern.length || subtracted)
        throw new PatternFault('this [ of the pattern is never closed', at);
      if (this.flavour === 'xml' && this.next(/-\[/y)) subtracted = `(?!${this.characterClass(this.at - 1)})`;
      else tokens.push(this.next(MEMBER));
    }
    const isSet = (token = ''): boolean => /^\\p/i.test(token) || this.setOf(token) !== undefined;
    let complements = '';
    const members = tokens.map((token, index) => {
      const set = this.setOf(token);
      if (set?.isNegated) complements += `|[^${set.members}]`;
      if (set) return set.isNegated ? '' : set.members;
      // In `[\w-.]`, the hyphen makes no range.
      return token === '-' && !isSet(tokens[index - 1]) && !isSet(tokens[index + 1])
        ? token
        : plainCharacter(token, this.flavour);
    });
    if (!complements && !subtracted) return `[${negation}${members.join('')}]`;
    const either = `(?:[${members.join('')}]${complements})`;
    return `(?:${subtracted}${negation ? `(?!${either})[^]` : either})`;
  }
}

/** Throws a `PatternFault` for an escape or a class that is never finished. */
export const tokenize = (pattern: string, flavour: Flavour): PatternToken[] => [
  ...new Tokenizer(pattern, flavour).tokens(),
];

/** What a dot takes, unless the flag `s` is set. */
export const dotOf = (flavour: Flavour): string => (flavour === 'ecma' ? '.' : '[^\\n]');

/** A pattern for JavaScript's own engine, with the flags, anchors and group names of Python and RE2 translated. */
export function nativePattern(pattern: string, flavour: Flavour): RegExp {
  const [prefix = '', flags = ''] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const [start, end] = ['(?:^(?<![^]))', '(?![^])'];
  const own: Record<string, string> = {
    '\\A': start,
    '\\z': end,
    '\\Z': end,
    '.': flags.includes('s') ? '.' : dotOf(flavour),
  };
  const source = tokenize(pattern.slice(prefix.length), flavour)
    .map(({ text, takes }) => takes ?? own[text] ?? text.replace('(?P<', '(?<').replace(/^\(\?P=(\w+)\)/, '\\k<$1>'))
    .join('');
  // Compiled alone first, so that a stray bracket cannot pair with those around it.
  const anywhere = new RegExp(source, `u${flags}`);
  return flavour === 'xml' ? new RegExp(`${start}(?:${source})${end}`, `u${flags}`) : anywhere;
}
