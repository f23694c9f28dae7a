import { MISFIT } from '../reading.js';
import { DateReader } from './reader.js';
import { DAYS, type DateOrder, dayOrderOf, daysLike } from './spellings.js';
import { inferredSyntax } from './syntax.js';

const CLOCKS = ['%H:%M:%S', '%H:%M', '%I:%M:%S %p', '%I:%M %p'];
const ISO_ENDINGS = ['T%H:%M:%S', 'T%H:%M', 'T%H:%M:%SZ', ' %H:%M:%SZ', 'T%H:%M:%S%z', ' %H:%M:%S%z'];

const ISO_PATTERN = /^(?:%Y-%m-%d|%Y-%m-%dT%H:%M:%SZ?|%H:%M:%S)$/;

/** One common way to write dates or times. Seconds may always have a fraction. */
export class DatePattern extends DateReader {
  constructor(readonly format: string) {
    const type = !format.includes('%Y') ? 'time' : format.includes('%M') ? 'datetime' : 'date';
    super(inferredSyntax(format.replace(/Z$/, '%Z')), type, ISO_PATTERN.test(format));
  }
}

let allPatterns: DatePattern[] | undefined;

function everyPattern(): DatePattern[] {
  allPatterns ??= [
    ...DAYS,
    ...ISO_ENDINGS.map((ending) => `%Y-%m-%d${ending}`),
    ...DAYS.flatMap((date) => CLOCKS.map((clock) => `${date} ${clock}`)),
    '%H:%M:%S',
  ].map((format) => new DatePattern(format));
  return allPatterns;
}

/** What a `DateGuess` has learnt, as plain data. `formats` is absent until it has seen a cell. */
export interface DateEvidence {
  formats?: string[];
  hasFractions: boolean;
  hasWholeSeconds: boolean;
  hasUnpadded: boolean;
}

/** Narrows down how a column writes its dates, cell by cell. */
export class DateGuess {
  /** Those that fit every cell so far. */
  patterns?: DatePattern[];
  /** What the cells so far have had. */
  hasFractions = false;
  hasWholeSeconds = false;
  hasUnpadded = false;

  /** `order` settles which number is the day, if no cell shows it. */
  constructor(private readonly order?: DateOrder) {}

  /** Takes a cell that is not empty. False once no pattern fits them all. */
  add(bytes: Buffer, start: number, end: number): boolean {
    this.patterns ??= end - start >= 8 && daysLike(bytes, start, end).length > 0 ? everyPattern() : [];
    for (const pattern of this.patterns) {
      if (pattern.kindOf(bytes, start, end) === MISFIT)
        this.patterns = this.patterns.filter((each) => each !== pattern);
    }
    const pattern = this.patterns[0];
    if (!pattern) return false;
    if (pattern.fractionEnd > 0) this.hasFractions = true;
    else this.hasWholeSeconds = true;
    this.hasUnpadded ||= pattern.isUnpadded;
    return true;
  }

  get evidence(): DateEvidence {
    const { patterns, hasFractions, hasWholeSeconds, hasUnpadded } = this;
    return { formats: patterns?.map(({ format }) => format), hasFractions, hasWholeSeconds, hasUnpadded };
  }

  merge({ formats, hasFractions, hasWholeSeconds, hasUnpadded }: DateEvidence): void {
    if (!formats) return;
    this.patterns =
      formats.length === 0 ? [] : (this.patterns ?? everyPattern()).filter(({ format }) => formats.includes(format));
    this.hasFractions ||= hasFractions;
    this.hasWholeSeconds ||= hasWholeSeconds;
    this.hasUnpadded ||= hasUnpadded;
  }

  /** Undefined if there is none, or if no cell has shown which number is the day. */
  get pattern(): DatePattern | undefined {
    const { patterns = [] } = this;
    const orders = new Set(patterns.map(({ format }) => dayOrderOf(format)));
    return orders.size > 1 ? patterns.find(({ format }) => dayOrderOf(format) === this.order) : patterns[0];
  }
}
