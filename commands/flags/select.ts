import { BadValue, type Flag, type FlagGroup, type Settings } from './flag.js';
import { pair, range, size, wholeNumber } from './values.js';

function rows(value: string): Settings['rows'] {
  const [first, last = Infinity] = range(value, (bound) => wholeNumber(bound, 1), 'rows from 1, such as 5, 5-10 or 5-');
  return { skip: first - 1, limit: last - first + 1 };
}

function bytes(value: string): Settings['bytes'] {
  const shape = 'a range of offsets such as 0-4096, 1M-2M or 1M-';
  if (!value.includes('-')) throw new BadValue(shape);
  const [start, end] = range(value, (bound) => size(bound, 0), shape);
  return { start, end };
}

function part(value: string): Settings['part'] {
  const [, share, count] = (/^(\d+)\/(\d+)$/.exec(value) ?? []).map(Number);
  if (!(share >= 1 && share <= count && Number.isSafeInteger(count))) throw new BadValue('K/N, with K from 1 to N');
  return { index: share - 1, count };
}

const columnsFlag: Flag = {
  syntax: '-c, --columns <selector>',
  description: 'pick and order columns: names, positions, ranges, globs, /regex/; !item drops; repeatable',
  completes: 'column',
  apply: (value, { columns }) => ({ columns: columns === undefined ? value : `${columns},${value}` }),
};

export const selectFlags: FlagGroup = {
  title: 'Rows and columns',
  flags: [
    columnsFlag,
    {
      syntax: '--ignore-missing',
      description: 'pass over a selector item that matches nothing',
      apply: () => ({ ignoreMissing: true }),
    },
    {
      syntax: '--rename <old=new>',
      description: 'rename a column; repeatable',
      completes: 'column',
      apply: (value, { rename = [] }) => ({ rename: [...rename, pair(value, 'OLD=NEW')] }),
    },
    {
      syntax: '--source-column <name>',
      description: "add a first column with each row's file name",
      apply: (sourceColumn) => ({ sourceColumn }),
    },
    { syntax: '--skip <n>', description: 'leave out the first rows', apply: (value) => ({ skip: wholeNumber(value) }) },
    {
      syntax: '--limit <n>',
      description: 'stop after this many rows',
      apply: (value) => ({ limit: wholeNumber(value) }),
    },
    {
      syntax: '--rows <a-b>',
      description: 'keep rows A to B, counted from 1; also A and A-',
      apply: (value) => ({ rows: rows(value) }),
    },
    {
      syntax: '--bytes <a-b>',
      description: 'keep the records that start at offset A or later and before B',
      apply: (value) => ({ bytes: bytes(value) }),
    },
    {
      syntax: '--part <k/n>',
      description: 'keep the K-th of N shares of a file',
      apply: (value) => ({ part: part(value) }),
    },
    {
      syntax: '--index',
      description: 'build or reuse FILE.idx, so that --rows, --bytes and --part seek',
      apply: () => ({ index: true }),
    },
  ],
};
