import type { SelectOptions } from '../../base/options.js';
import { BOUND, either, INDEX, listOf, NAME_OR_INDEX, NAMED_STRINGS, numberPair, STRING } from '../../base/rules.js';
import { BadValue, pair, range, size, wholeNumber } from './flag-values.js';
import { type OptionGroup, toggle, valued } from './option.js';

const COUNT = { parse: (text: string) => wholeNumber(text) };
const SELECTOR = either(STRING, listOf('an array of names and positions', NAME_OR_INDEX));

function byteRange(text: string): NonNullable<SelectOptions['bytes']> {
  const shape = 'a range of offsets such as 0-4096, 1M-2M or 1M-';
  if (!text.includes('-')) throw new BadValue(shape);
  const [start, end] = range(text, (bound) => size(bound, 0), shape);
  return { start, end };
}

function part(text: string): NonNullable<SelectOptions['part']> {
  const [, number, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(number >= 1 && number <= count && Number.isSafeInteger(count))) throw new BadValue('K/N, with K from 1 to N');
  return { index: number - 1, count };
}

export const SELECT_OPTIONS: OptionGroup<SelectOptions> = {
  columns: valued(
    '-c, --columns <selector>',
    'pick and order columns: names, positions, ranges, globs, /regex/; !item drops; repeatable',
    SELECTOR,
    {
      completes: 'column',
      parse: (text, previous) => (previous === undefined ? text : `${previous},${text}`),
    },
  ),
  ignoreMissing: toggle('--ignore-missing', 'pass over a selector item that matches nothing'),
  rename: valued('--rename <old=new>', 'rename a column; repeatable', NAMED_STRINGS, {
    completes: 'column',
    parse: (text, previous = []) => [...previous, pair(text, 'OLD=NEW')],
  }),
  sourceColumn: valued('--source-column <name>', "add a first column with each row's file name", STRING),
  skip: valued('--skip <n>', 'leave out the first rows', INDEX, COUNT),
  limit: valued('--limit <n>', 'stop after this many rows', BOUND, COUNT),
  bytes: valued(
    '--bytes <a-b>',
    'keep the records that start at offset A or later and before B',
    numberPair('{ start, end }, two offsets in order', 'start', 'end', BOUND),
    { parse: byteRange, excludes: ['part'] },
  ),
  part: valued(
    '--part <k/n>',
    'keep the K-th of N shares of a file',
    numberPair('{ index, count }, with an index from 0 that is below the count', 'index', 'count', INDEX, 1),
    { parse: part },
  ),
  index: toggle('--index', 'build or reuse FILE.idx, so that --rows, --bytes and --part seek'),
};
