// Writes a field as a rule for the kernel. A rule may doubt any cell, but must pass none that the field refuses.
import { Mode, Part, RuleAt, Tail } from '../../kernel/assembly/check/rule.js';
import { calendarDate, dayNumber } from '../../values/dates/calendar.js';
import { expandPattern } from '../../values/dates/syntax.js';
import { toDouble } from '../../values/parsers/decimal.js';
import { createValueParser } from '../../values/parsers/parser.js';
import type { Constraints, Field } from '../../values/schema/schema.js';
import { acceptedTemplate, type Template } from '../patterns/automaton.js';

const LONGEST_TEMPLATE = 32;

const DEFAULT_PATTERNS: Record<string, string> = { date: '%Y-%m-%d', time: '%H:%M:%S', datetime: '%Y-%m-%dT%H:%M:%S' };
/** For each directive of a fixed width, the highest digit in each of its places. */
const HIGHEST_DIGITS: Record<string, string | undefined> = {
  Y: '9999',
  y: '99',
  m: '19',
  d: '39',
  H: '29',
  M: '59',
  S: '59',
};

/** Writes the range that lies strictly inside the bounds. `inward` moves a bound to where the kernel's figure is safe. */
function writeBounds(
  rule: Buffer,
  constraints: Constraints,
  inward: (bound: string, direction: number) => number,
): boolean {
  const moved = (direction: number, ...bounds: (string | undefined)[]): number[] =>
    bounds.flatMap((bound) => (bound === undefined ? [] : [inward(bound, direction)]));
  const lows = moved(1, constraints.minimum, constraints.exclusiveMinimum);
  const highs = moved(-1, constraints.maximum, constraints.exclusiveMaximum);
  rule.writeDoubleLE(Math.max(...lows), RuleAt.Low);
  rule.writeDoubleLE(Math.min(...highs), RuleAt.High);
  const isBounded = lows.length + highs.length > 0;
  rule[RuleAt.IsBounded] = Number(isBounded);
  return isBounded;
}

function writeNumberRule(rule: Buffer, { type, decimalChar = '.', groupChar, constraints }: Field): Mode {
  // With separators such as `-` or `e`, plain digits no longer mean what they seem to.
  if (!/^[.,]$/.test(decimalChar) || /[-+e]/i.test(groupChar ?? '')) return Mode.MemoOnly;
  rule[RuleAt.Point] = decimalChar.charCodeAt(0);
  // The kernel rounds, and reads only the first eight decimals.
  writeBounds(rule, constraints, (bound, direction) => {
    const limit = toDouble(bound);
    return Number.isFinite(limit) ? limit + direction * (1e-7 + Math.abs(limit) * 1e-12) : limit;
  });
  rule[RuleAt.HasRuns] = Number(rule.readDoubleLE(RuleAt.Low) < rule.readDoubleLE(RuleAt.High));
  return type === 'integer' ? Mode.Integer : Mode.Number;
}

function writeTemplate(rule: Buffer, { lowest, highest }: Template): void {
  rule.write(lowest, RuleAt.Lowest, 'latin1');
  rule.fill(0xff, RuleAt.Spans, RuleAt.Spans + LONGEST_TEMPLATE);
  for (let at = 0; at < lowest.length; at++) rule[RuleAt.Spans + at] = highest.charCodeAt(at) - lowest.charCodeAt(at);
  rule[RuleAt.Width] = lowest.length;
}

/** `places` has the start of each directive in the template. Years below 100 are left to plain code. */
function writeParts(rule: Buffer, places: ReadonlyMap<string, number>): void {
  rule.fill(0xff, RuleAt.Places, RuleAt.LeastParts);
  const year = places.get('Y');
  const parts = [
    [Part.Century, year, 1, 99],
    [Part.Year, year === undefined ? undefined : year + 2, 0, 99],
    [Part.Month, places.get('m'), 1, 12],
    [Part.Day, places.get('d'), 1, 0],
    [Part.Hour, places.get('H'), 0, 23],
  ] as const;
  for (const [part, place, least, most] of parts) {
    if (place === undefined) continue;
    rule.set([place, place + 1], RuleAt.Places + 2 * part);
    rule[RuleAt.LeastParts + 2 * part] = least;
    rule[RuleAt.MostParts + 2 * part] = most;
  }
}

/** The day of a bound as the number YYYYMMDD, `margin` days further on. */
function dayFigure(bound: string, margin: number): number {
  const [year, month, day] = bound.slice(0, 10).split('-').map(Number);
  const moved = calendarDate(dayNumber(year, month, day) + margin);
  return 10_000 * moved.year + 100 * moved.month + moved.day;
}

function writeMomentRule(rule: Buffer, { type, format, constraints }: Field): Mode {
  const isIso = !format || format === 'default' || format === 'any';
  const [, pattern, fraction, zone] =
    /^(.*?)(\.%f)?(%z)?$/s.exec(isIso ? DEFAULT_PATTERNS[type] : expandPattern(format)) ?? [];
  const tail = (isPresent: unknown): Tail =>
    isIso && type !== 'date' ? Tail.Optional : isPresent ? Tail.Required : Tail.Absent;
  const places = new Map<string, number>();
  let [lowest, highest] = ['', ''];
  for (const [piece, letter] of pattern.matchAll(/%(.)|./gs)) {
    const digits = letter === undefined ? undefined : HIGHEST_DIGITS[letter];
    if (!digits && (letter !== undefined || !/[ -~]/.test(piece))) return Mode.MemoOnly;
    if (digits) places.set(letter, lowest.length);
    lowest += digits ? '0'.repeat(digits.length) : piece;
    highest += digits ?? piece;
  }
  const dateParts = [places.get('Y') ?? places.get('y'), places.get('m'), places.get('d')];
  const hasDate = dateParts.every((place) => place !== undefined);
  const isPartial = !hasDate && dateParts.some((place) => place !== undefined);
  // Two zones can be more than a day apart.
  const margin = type === 'datetime' ? 2 : 0;
  const canBound = type !== 'time' && places.has('Y');
  const isBounded = writeBounds(rule, constraints, (bound, direction) =>
    canBound ? dayFigure(bound, direction * margin) : 0,
  );
  if (places.size === 0 || lowest.length > LONGEST_TEMPLATE || isPartial || (isBounded && !canBound))
    return Mode.MemoOnly;

  writeTemplate(rule, { lowest, highest });
  writeParts(rule, places);
  rule[RuleAt.HasRuns] = Number(!isBounded && (isIso || !(fraction || zone)));
  rule[RuleAt.Fraction] = tail(fraction);
  rule[RuleAt.Zone] = tail(zone);
  return Mode.Moment;
}

function writeTextRule(rule: Buffer, { format = 'default', constraints }: Field, automaton?: Uint8Array): Mode {
  const { minLength = 0, maxLength = Infinity, pattern } = constraints;
  rule.writeDoubleLE(minLength, RuleAt.Low);
  rule.writeDoubleLE(maxLength, RuleAt.High);
  if (format !== 'default') return Mode.MemoOnly;
  if (pattern === undefined) return Mode.Text;
  if (!automaton) return Mode.MemoOnly;
  const template = acceptedTemplate(automaton, Math.max(minLength, 1), Math.min(maxLength, LONGEST_TEMPLATE));
  if (template) writeTemplate(rule, template);
  rule[RuleAt.HasRuns] = Number(template !== undefined);
  return Mode.Pattern;
}

function writeTypeRule(rule: Buffer, field: Field, automaton?: Uint8Array): Mode {
  const { type } = field;
  if (field.constraints.enum) return Mode.MemoOnly;
  if (type === 'integer' || type === 'number') return writeNumberRule(rule, field);
  if (type in DEFAULT_PATTERNS) return writeMomentRule(rule, field);
  return type === 'string' || type === 'any' ? writeTextRule(rule, field, automaton) : Mode.MemoOnly;
}

/** Fills the start of `rule`, which is all zeros. `memo.slots` is a power of two. `automaton` lies in the kernel's memory. */
export function writeFastRule(
  rule: Buffer,
  field: Field,
  memo: { address: number; slots: number },
  automaton?: Uint8Array,
): void {
  rule.writeUInt32LE(automaton?.byteOffset ?? 0, RuleAt.Automaton);
  rule[RuleAt.Mode] = writeTypeRule(rule, field, automaton);
  // In a required field, a missing value such as -999 must not pass for a number. Its size gives it away.
  const parser = createValueParser(field);
  const lookalikes = field.constraints.required ? field.missingValues.filter((text) => parser.parse(text)) : [];
  const sizes = lookalikes.reduce((bits, text) => bits | (1 << (Buffer.byteLength(text) % 32)), 0);
  rule.writeInt32LE(sizes, RuleAt.DoubtedSizes);
  const sizesInRuns = rule[RuleAt.Width] > 0 ? 1 << (rule[RuleAt.Width] % 32) : -1;
  if (sizes & sizesInRuns) rule[RuleAt.HasRuns] = 0;
  rule.writeUInt32LE(memo.address, RuleAt.Memo);
  rule.writeUInt32LE(memo.slots - 1, RuleAt.MemoMask);
  rule.writeUInt32LE(memo.slots / 2, RuleAt.MemoRoom);
}
