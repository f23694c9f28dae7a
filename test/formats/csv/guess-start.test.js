import { expect, test } from 'vitest';
import { guessRecordStart } from '../../../src/formats/csv/guess-start.js';

// `^` marks the right guess. A wrong one only costs time, so no other test would notice it.
test.each([
  '2,3\n^4,5\n',
  '\n^4,5\n',
  '2,3\r\n^4,5\r\n',
  '2,3\r^4,5\r',
  'b","c"\n^"d","e"\n',
  '1,"a\nb"\n^2,"c"\n',
  'inside\nstill ""inside""\nend",2\n^3,"x",4\n',
  '1,""\n^2,"""quoted"" start\nend"\n',
  '"", b\nc"\n^1,"""a"", b\nc"\n',
])('%j', (marked) => {
  const probe = Buffer.from(marked.replace('^', ''));
  expect(guessRecordStart(probe, { delimiter: ',', quote: '"' })).toBe(marked.indexOf('^'));
});
