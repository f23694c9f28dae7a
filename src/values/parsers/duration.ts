import { Kind } from '../../base/table/batch.js';
import { dayNumber, SECONDS_A_DAY } from '../dates/calendar.js';
import { order, withoutTrailingZeros } from './decimal.js';
import type { ValueParser } from './field.js';

const SYNTAX = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(?:\.(\d+))?S)?)?$/;

/** Months differ in length, so XML Schema orders two durations only if it comes out the same from each of these. */
const STARTS = [
  [1696n, 9n],
  [1697n, 2n],
  [1903n, 3n],
  [1903n, 7n],
];
const MONTHS_A_CYCLE = 4800n;
const DAYS_A_CYCLE = 146_097n;

interface Duration {
  sign: bigint;
  months: bigint;
  seconds: bigint;
  fraction: string;
}

function toDuration(text: string): Duration {
  const [, minus, ...parts] = SYNTAX.exec(text) ?? [];
  const [years, months, days, hours, minutes, seconds] = parts.slice(0, 6).map((digits) => BigInt(digits ?? 0));
  return {
    sign: minus && /[1-9]/.test(text) ? -1n : 1n,
    months: 12n * years + months,
    seconds: 60n * (60n * (24n * days + hours) + minutes) + seconds,
    fraction: withoutTrailingZeros(parts[6] ?? ''),
  };
}

/** When a duration ends that starts with the given month, in units of the last of `places` decimals of a second. */
function endOf({ sign, months, seconds, fraction }: Duration, [year, month]: bigint[], places: number): bigint {
  const total = 12n * year + month - 1n + sign * months;
  const inCycle = ((total % MONTHS_A_CYCLE) + MONTHS_A_CYCLE) % MONTHS_A_CYCLE;
  const day = BigInt(dayNumber(Number(inCycle / 12n), Number(inCycle % 12n) + 1, 1));
  const days = ((total - inCycle) / MONTHS_A_CYCLE) * DAYS_A_CYCLE + day;
  return days * BigInt(SECONDS_A_DAY) * 10n ** BigInt(places) + sign * BigInt(seconds + fraction.padEnd(places, '0'));
}

export function durationParser(): ValueParser {
  return {
    expected: 'a duration such as P1Y2M3DT4H5M6S',
    parse: (text) => (SYNTAX.test(text) ? { kind: Kind.String, text } : undefined),
    key: (text) => Object.values(toDuration(text)).join(' '),
    compare(first, second) {
      const [a, b] = [toDuration(first), toDuration(second)];
      const places = Math.max(a.fraction.length, b.fraction.length);
      const orders = new Set(STARTS.map((start) => order(endOf(a, start, places), endOf(b, start, places))));
      return orders.size === 1 ? [...orders][0] : Number.NaN;
    },
  };
}
