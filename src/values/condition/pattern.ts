// Compiles a regular expression, in RE2's syntax, to a graph that `Matcher` runs in linear time. The built-in RegExp
// can take exponential time, so it is only ever asked whether one character is in a class.

const MOST_STEPS = 20_000;
const MOST_REPEATS = 1000;
const DEEPEST = 256;

/** What stands on one side of a place in the text. */
export const Side = { Edge: 0, LineBreak: 1, Word: 2, Other: 3 } as const;

/** A step takes one character, or asks about the place between two, or else only leads on. */
export interface Step {
  takes?: RegExp;
  holds?: (before: number, after: number) => boolean;
  next: Step[];
}

/** A match runs from `start` to `goal`. */
export interface PatternGraph {
  start: Step;
  goal: Step;
}

/** `at` is an index into the pattern. */
export class PatternFault extends Error {
  constructor(
    message: string,
    readonly at: number,
  ) {
    super(message);
  }
}

export const atStart: Step['holds'] = (before) => before === Side.Edge;
const atEnd: Step['holds'] = (_, after) => after === Side.Edge;
const PLACES: Record<string, Step['holds']> = {
  '^': atStart,
  $: atEnd,
  'm^': (before) => before <= Side.LineBreak,
  m$: (_, after) => after <= Side.LineBreak,
  '\\A': atStart,
  '\\z': atEnd,
  '\\Z': atEnd,
  '\\b': (before, after) => (before === Side.Word) !== (after === Side.Word),
  '\\B': (before, after) => (before === Side.Word) === (after === Side.Word),
};

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: 'A-Za-z\\d',
    alpha: 'A-Za-z',
    ascii: '\\0-\\x7f',
    blank: ' \\t',
    cntrl: '\\0-\\x1f\\x7f',
    digit: '\\d',
    graph: '!-~',
    lower: 'a-z',
    print: ' -~',
    punct: '!-/:-@[-`{-~',
    space: '\\s',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '\\dA-Fa-f',
  }),
);

const ESCAPE = String.raw`\\(?:[pPxu]\{[^}]*\}|[pP].|x\w\w|u\w{4}|.)`;
const ATOM = new RegExp(String.raw`${ESCAPE}|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|.`, 'suy');
const CLASS_PART = new RegExp(String.raw`\[:(\w+):\]|${ESCAPE}|(?<=\\[dsw])-|-(?=\\[dsw])|\]`, 'gisu');
const REPEAT = /(?:[*+?]|\{(\d+)(?:,(\d*))?\})\??/y;
const GROUP = /\((?:\?(?:P?<\w+>|([ims]*)(?:-([ims]+))?([:)])))?/y;

const literal = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** The members of a class as JavaScript spells them. */
function members(source: string): string {
  return source.replace(CLASS_PART, (part, posixName?: string) => {
    if (posixName) return POSIX_CLASSES.get(posixName) ?? '\\p';
    const [, letter, name] = /^\\([pP])\{?(\w+)\}?$/.exec(part) ?? [];
    if (name) return `\\${letter}{${name.length > 2 && name !== 'Any' ? 'sc=' : ''}${name}}`;
    return /^\\[a-z\d]/i.test(part) ? part.replace('\\x{', '\\u{') : literal(part.replace(/^\\/, ''));
  });
}

/** Makes the steps of a part of the pattern, given the step that follows it. A repeated part is made many times. */
type Part = (next: Step) => Step;

class PatternParser {
  private at = 0;
  private flags = '';
  private size = 0;

  constructor(private readonly source: string) {}

  whole(): Part {
    const part = this.choice(0);
    if (this.at < this.source.length) throw new PatternFault('this bracket of the pattern was never opened', this.at);
    return part;
  }

  private read(syntax: RegExp): RegExpExecArray | null {
    syntax.lastIndex = this.at;
    const match = syntax.exec(this.source);
    this.at += match?.[0].length ?? 0;
    return match;
  }

  private step(step: Step): Step {
    if (++this.size <= MOST_STEPS) return step;
    throw new PatternFault(
      'the pattern has more than 20,000 steps with its repeats written out, which is the limit',
      0,
    );
  }

  private choice(depth: number): Part {
    const branches: Part[][] = [[]];
    while (this.at < this.source.length && this.source[this.at] !== ')') {
      if (this.read(/\|/y)) branches.push([]);
      else branches[branches.length - 1].push(this.repeated(this.atom(depth)));
    }
    return (next) => this.step({ next: branches.map((parts) => parts.reduceRight((rest, part) => part(rest), next)) });
  }

  private repeated(part: Part): Part {
    const { at } = this;
    const [mark, low, high = low] = this.read(REPEAT) ?? [];
    if (!mark) return part;
    const least = low ? Number(low) : Number(mark[0] === '+');
    const most = high ? Number(high) : mark[0] === '?' ? 1 : Infinity;
    if (least > most || Math.max(least, Number(high ?? 0)) > MOST_REPEATS) {
      throw new PatternFault('the counts of a repeat must rise, and be at most 1,000', at);
    }
    return (next) => {
      let first = this.step({ next: [next] });
      if (most === Infinity) first.next.push(part(first));
      else for (let count = least; count < most; count++) first = this.step({ next: [part(first), next] });
      for (let count = 0; count < least; count++) first = part(first);
      return first;
    };
  }

  private atom(depth: number): Part {
    const { at, flags } = this;
    if (this.read(REPEAT)) throw new PatternFault('there is nothing here for the pattern to repeat', at);
    const slow = this.read(/\(\?<?[=!]|\\[1-9k]/y);
    if (slow) throw new PatternFault(`${slow[0]} cannot be matched in linear time`, at);
    if (this.source[at] === '(') return this.group(depth + 1);
    const [atom] = this.read(ATOM) as RegExpExecArray;
    const holds = (flags.includes('m') ? PLACES[`m${atom}`] : undefined) ?? PLACES[atom];
    if (holds) return (next) => this.step({ holds, next: [next] });
    if (atom === '[' || atom === '\\') throw new PatternFault(`this ${atom} of the pattern is never finished`, at);
    const anything = flags.includes('s') ? '^' : '^\\n';
    const inner = atom[0] === '[' ? members(atom.slice(1, -1)) : atom[0] === '\\' ? members(atom) : literal(atom);
    try {
      const takes = new RegExp(`[${atom === '.' ? anything : inner}]`, flags.includes('i') ? 'iu' : 'u');
      return (next) => this.step({ takes, next: [next] });
    } catch {
      throw new PatternFault(`${atom} is not a character or a class of them`, at);
    }
  }

  private group(depth: number): Part {
    const { at, flags } = this;
    if (depth > DEEPEST)
      throw new PatternFault(`the pattern is nested more than ${DEEPEST} deep, which is the limit`, at);
    const [, on = '', off = '', ending] = this.read(GROUP) as RegExpExecArray;
    this.flags = [...'ims'].filter((flag) => (flags + on).includes(flag) && !off.includes(flag)).join('');
    // `(?i)` has no content: its flags hold for the rest of the group around it.
    if (ending === ')') return (next) => this.step({ next: [next] });
    const part = this.choice(depth);
    if (!this.read(/\)/y)) throw new PatternFault('this bracket of the pattern is never closed', at);
    this.flags = flags;
    return part;
  }
}

/** Throws a `PatternFault` if the pattern is faulty or too large. */
export function compilePattern(source: string): PatternGraph {
  const goal: Step = { next: [] };
  return { start: new PatternParser(source).whole()(goal), goal };
}

/** The regular expression for a pattern of SQL's LIKE. */
export function likePattern(like: string, ignoresCase: boolean, escapeChar?: string): string {
  let source = '^';
  let isEscaped = false;
  for (const character of like) {
    const isWild = !isEscaped && (character === '%' || character === '_');
    isEscaped = !isEscaped && character === escapeChar;
    if (!isEscaped) source += isWild ? (character === '%' ? '.*' : '.') : literal(character);
  }
  if (isEscaped) throw new PatternFault('the pattern ends with its escape character', 0);
  // Without its last `.*$`, a match is known as soon as the rest has been seen.
  return `(?s${ignoresCase ? 'i' : ''})${source.endsWith('.*') ? source.slice(0, -2) : `${source}$`}`;
}
