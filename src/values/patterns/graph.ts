// Compiles a regular expression to a graph, which `Matcher` and `searchAll` run in linear time. The built-in RegExp can
// take exponential time, so it is only ever asked whether one character is in a class. The engine is our own because
// `parse` takes conditions without waiting, also in a page, where a library could not be loaded on demand.
import { dotOf, type Flavour, literal, PatternFault, type PatternToken, tokenize } from './syntax.js';

const MOST_STEPS = 20_000;
/** A schema's pattern may be a long list of codes, so it gets more steps in proportion to its length, up to this many. */
const MOST_SCHEMA_STEPS = 1_000_000;
const MOST_REPEATS = 1000;
const DEEPEST = 256;

/** What stands on one side of a place in the text. */
export const Side = { Edge: 0, LineBreak: 1, Word: 2, Other: 3 } as const;

export const sideOf = (character: string): number =>
  character === '\n' ? Side.LineBreak : /\w/.test(character) ? Side.Word : Side.Other;

/** A step takes one character, or asks about the place between two, or else only leads on. */
export interface Step {
  takes?: (code: number) => boolean;
  holds?: (before: number, after: number) => boolean;
  /** The preferred way comes first. */
  next: Step[];
  /** Its number among the steps that have several ways, or -1. */
  fork: number;
  /** The index of the capture that it sets, or -1. */
  saves: number;
}

/** A match runs from `start` to `goal`. */
export interface PatternGraph {
  start: Step;
  goal: Step;
  forks: number;
  groups: number;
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

const REPEAT = /^(?:[*+?]|\{(\d+)(?:,(\d*))?\})(\??)$/;

/** A test for the characters of a class. It remembers its answers for ASCII. */
function classTest(syntax: RegExp): (code: number) => boolean {
  const known = new Int8Array(128);
  return (code) => {
    if (code >= 128) return syntax.test(String.fromCodePoint(code));
    known[code] ||= syntax.test(String.fromCharCode(code)) ? 1 : -1;
    return known[code] > 0;
  };
}

/** Makes the steps of a part of the pattern, given the step that follows it. A repeated part is made many times. */
type Part = (next: Step) => Step;

class Compiler {
  private position = 0;
  private flags = '';
  private stepsLeft: number;
  private forks = 0;
  private groups = 0;

  constructor(
    private readonly tokens: readonly PatternToken[],
    private readonly flavour: Flavour,
  ) {
    const allowed = flavour === 'sql' ? 0 : Math.min(MOST_REPEATS * tokens.length, MOST_SCHEMA_STEPS);
    this.stepsLeft = Math.max(allowed, MOST_STEPS);
  }

  graph(): PatternGraph {
    const [part, goal] = [this.choice(0), this.step([])];
    if (this.next) throw new PatternFault('this bracket of the pattern was never opened', this.next.at);
    const start = part(this.flavour === 'xml' ? this.step([goal], { holds: atEnd }) : goal);
    const first = this.flavour === 'xml' ? this.step([start], { holds: atStart }) : start;
    return { start: first, goal, forks: this.forks, groups: this.groups };
  }

  private get next(): PatternToken | undefined {
    return this.tokens[this.position];
  }

  /** Whether the next token is this piece of structure, and not a character that looks like it. */
  private sees(text: string): boolean {
    return this.next?.text === text && !this.next.takes;
  }

  private step(next: Step[], { takes, holds, saves = -1 }: Partial<Step> = {}): Step {
    // The steps that only record a group do not count, since a mere test has no need of them.
    if (saves >= 0 || --this.stepsLeft >= 0)
      return { takes, holds, next, fork: next.length > 1 ? this.forks++ : -1, saves };
    throw new PatternFault(
      'the pattern has more than 20,000 steps with its repeats written out, which is the limit',
      0,
    );
  }

  private choice(depth: number): Part {
    const branches: Part[][] = [[]];
    while (this.next && !this.sees(')')) {
      if (this.sees('|') && ++this.position) branches.push([]);
      else branches[branches.length - 1].push(this.repeated(this.atom(depth)));
    }
    return (next) => this.step(branches.map((parts) => parts.reduceRight((rest, part) => part(rest), next)));
  }

  private repeated(part: Part): Part {
    const { text = '', at = 0, takes } = this.next ?? {};
    const [mark, low, high = low, lazyMark] = (takes ? undefined : REPEAT.exec(text)) ?? [];
    if (!mark) return part;
    this.position++;
    // The flag `U` swaps greedy and lazy repeats.
    const isLazy = !!lazyMark !== this.flags.includes('U');
    const least = low ? Number(low) : Number(mark[0] === '+');
    const most = high ? Number(high) : mark[0] === '?' ? 1 : Infinity;
    if (least > most || Math.max(least, Number(high ?? 0)) > MOST_REPEATS) {
      throw new PatternFault('the counts of a repeat must rise, and be at most 1,000', at);
    }
    return (next) => {
      let first = next;
      for (let count = least; count < (most === Infinity ? least + 1 : most); count++) {
        const fork = this.step([next, next]);
        fork.next[isLazy ? 1 : 0] = part(most === Infinity ? fork : first);
        first = fork;
      }
      for (let count = 0; count < least; count++) first = part(first);
      return first;
    };
  }

  private atom(depth: number): Part {
    const { flags } = this;
    const { text, at, takes } = this.tokens[this.position++];
    if (takes === undefined && text !== '.') {
      const holds = (flags.includes('m') ? PLACES[`m${text}`] : undefined) ?? PLACES[text];
      if (holds) return (next) => this.step([next], { holds });
      if (REPEAT.test(text)) throw new PatternFault('there is nothing here for the pattern to repeat', at);
      if (/^\\|[=!]/.test(text)) throw new PatternFault(`${text} cannot be matched in linear time`, at);
      return this.group(text, at, depth + 1);
    }
    const source = takes ?? (flags.includes('s') ? '[^]' : dotOf(this.flavour));
    try {
      const test = classTest(new RegExp(source, flags.includes('i') ? 'iu' : 'u'));
      return (next) => this.step([next], { takes: test });
    } catch {
      throw new PatternFault(`${text} is not a character or a class of them`, at);
    }
  }

  private group(opener: string, at: number, depth: number): Part {
    const { flags } = this;
    if (depth > DEEPEST)
      throw new PatternFault(`the pattern is nested more than ${DEEPEST} deep, which is the limit`, at);
    const [, on = '', off = '', ending] = /^\(\?([imsU]*)-?([imsU]*)([:)])/.exec(opener) ?? [];
    this.flags = [...'imsU'].filter((flag) => (flags + on).includes(flag) && !off.includes(flag)).join('');
    // `(?i)` has no content: its flags hold for the rest of the group around it.
    if (ending === ')') return (next) => this.step([next]);
    const saves = ending ? -1 : 2 * ++this.groups;
    const part = this.choice(depth);
    if (!this.tokens[this.position++]) throw new PatternFault('this bracket of the pattern is never closed', at);
    this.flags = flags;
    return saves < 0 ? part : (next) => this.step([part(this.step([next], { saves: saves + 1 }))], { saves });
  }
}

/** A pattern of XML Schema must match the whole text. It throws a `PatternFault` if the pattern is faulty or too large. */
export function compilePattern(pattern: string, flavour: Flavour = 'sql'): PatternGraph {
  return new Compiler(tokenize(pattern, flavour), flavour).graph();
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
