import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calendarDate, dayNumber, UNIX_EPOCH } from '../../src/values/dates/calendar.js';
import { check } from '../support/property.js';

test('the calendar agrees with Date', () => {
  const days = fc.oneof(fc.integer({ min: -1e8, max: 1e8 }), fc.integer({ min: 10_950, max: 11_100 }));
  check(
    fc.property(days, (count) => {
      const date = new Date(count * 864e5);
      const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
      expect(calendarDate(UNIX_EPOCH + count)).toEqual({ year, month, day });
      expect(dayNumber(year, month, day)).toBe(UNIX_EPOCH + count);
    }),
    2000,
  );
});
