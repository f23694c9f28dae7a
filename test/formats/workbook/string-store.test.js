import { expect, onTestFinished, test } from 'vitest';
import { Spool } from '../../../src/base/io/spool.js';
import { StringStore } from '../../../src/formats/workbook/string-store.js';

test('strings come back from memory and from the scratch file alike', () => {
  const spool = new Spool('test');
  const store = new StringStore(0, { spool, keptSize: 50_000 });
  onTestFinished(() => store.close());
  const texts = Array.from({ length: 1500 }, (_, at) => `é${at}`.repeat(at % 3 === 0 ? 0 : 2000));
  const isAt = (index) => store.seek(index) && store.found.toString('utf8', store.start, store.end) === texts[index];
  for (const [index, text] of texts.entries()) {
    store.add(text);
    expect([isAt(index), isAt(index >> 1)]).toEqual([true, true]);
  }
  expect(texts.findIndex((_, index) => !isAt(index))).toBe(-1);
  expect(spool.size).toBeGreaterThan(8_000_000);
  expect([-1, 0.5, texts.length].some((index) => store.seek(index))).toBe(false);
});
