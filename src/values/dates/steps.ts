// The pieces that every way to write a date is built from. `DateParser` runs them.
import { isDigit } from '../number.js';

/** The numbers that a date is taken apart into. Those from `Hour12` to `Week` stand in for the ones before them. */
export const Part = {
  Year: 0,
  Month: 1,
  Day: 2,
  Hour: 3,
  Minute: 4,
  Second: 5,
  /** 0 for no zone, else the byte that starts it in ISO 8601: `Z`, `+` or `-`. */
  Zone: 6,
  ZoneHour: 7,
  ZoneMinute: 8,
  Fraction: 9,
  Hour12: 10,
  Afternoon: 11,
  ShortYear: 12,
  DayOfYear: 13,
  /** From Monday, as 0. */
  Weekday: 14,
  /** The letter of the directive that gave the week, as a byte. */
  WeekSystem: 15,
  Week: 16,
  /** 1 if a time that is optional was there. */
  HasTime: 17,
} as const;

export const Action = { Byte: 0, Digits: 1, Spaces: 2, Set: 3, Try: 4 } as const;

/** One step through a date's text. They all have one shape, which keeps the loop over them fast. */
export class Step {
  part = 0;
  /** `Byte`: the byte, after or-ing with `fold`. `Set`: the part's value. */
  value = 0;
  fold = 0;
  /** `Digits`: how many there are, how many with leading zeros, and the range of their value. */
  fewest = 0;
  most = 0;
  padded = 0;
  low = 0;
  high = 0;
  /** `Try`: the way to go first. If that fails, `next` is the other. */
  first?: Step = undefined;

  constructor(
    readonly action: number,
    readonly next: Step | undefined,
  ) {}
}

/** Makes the steps for a piece of a date, given the step that follows it. */
export type Piece = (next?: Step) => Step | undefined;

function step(action: number, details?: Partial<Step>): Piece {
  return (next) => Object.assign(new Step(action, next), details);
}

export function sequence(...pieces: Piece[]): Piece {
  return (last) => pieces.reduceRight((next, piece) => piece(next), last);
}

export function either(first: Piece, ...others: Piece[]): Piece {
  if (others.length === 0) return first;
  return (next) => step(Action.Try, { first: first(next) })(either(...(others as [Piece]))(next));
}

export const optional = (...pieces: Piece[]): Piece => either(sequence(...pieces), sequence());
export const set = (part: number, value: number): Piece => step(Action.Set, { part, value });
export const spaces = step(Action.Spaces);

export function exactly(text: string): Piece {
  return sequence(...Array.from(Buffer.from(text), (value) => step(Action.Byte, { value })));
}

export function anyCase(text: string): Piece {
  const letter = (character: string): Piece => {
    if (/[a-z]/i.test(character)) return step(Action.Byte, { value: character.charCodeAt(0) | 0x20, fold: 0x20 });
    const [own, ...others] = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    return either(exactly(own), ...others.map(exactly));
  };
  return sequence(...Array.from(text, letter));
}

/** One of some words, in any letter case. The first sets `part` to `from`, the second to one more, and so on. */
export function oneOf(part: number, from: number, words: readonly string[]): Piece {
  const [first, ...others] = words.map((word, index) => sequence(anyCase(word), set(part, from + index)));
  return either(first, ...others);
}

/** A number from `low` to `high`, with `fewest` to `most` digits. */
export function digits(part: number, low: number, high: number, fewest: number, most = fewest): Piece {
  const taking = (from: number, to: number): Piece =>
    step(Action.Digits, { part, low, high, fewest: from, most: to, padded: most });
  return (next) => {
    const endsClearly = !next || next.action === Action.Spaces || (next.action === Action.Byte && !isDigit(next.value));
    if (endsClearly || part === Part.Fraction) return taking(fewest, most)(next);
    // In `%m%d`, only trying tells whether the month of 131 has one digit or two.
    const shorter = Array.from({ length: most - fewest }, (_, less) => taking(most - less - 1, most - less - 1));
    return either(taking(most, most), ...shorter)(next);
  };
}
