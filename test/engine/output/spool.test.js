import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { host } from '../../../src/base/host.js';
import { Spool } from '../../../src/base/io/spool.js';
import { check } from '../../support/property.js';

const WHOLE = Buffer.from(Uint32Array.from({ length: 500_000 }, (_, at) => at).buffer);

test.each([
  ['a scratch file', (open) => open],
  ['no files', () => () => undefined],
])('a spool gives back any stretch, between appends too, on a host with %s', (_, replace) => {
  const scratch = replace(host().files.scratch);
  const spy = vi.spyOn(host().files, 'scratch').mockImplementation(scratch);
  onTestFinished(() => spy.mockRestore());
  const size = fc.oneof(fc.nat(9), fc.nat(300_000));
  const steps = fc.array(fc.tuple(size, fc.nat(), size), { maxLength: 6 });
  check(
    fc.property(fc.constantFrom(0, 100, 262_144, 600_000), steps, (budget, appends) => {
      const spool = new Spool('test', budget);
      spy.mockClear();
      for (const [added, place, length] of appends) {
        const before = spool.size;
        expect(spool.append(WHOLE.subarray(before, before + added))).toBe(before);
        const start = place % (spool.size + 2);
        const wanted = WHOLE.subarray(0, before + added).subarray(start, start + length);
        expect(spool.read(start, start + length).equals(wanted)).toBe(true);
      }
      expect(spy.mock.calls.length > 0).toBe(spool.size > budget);
      spool.close();
    }),
  );
});
