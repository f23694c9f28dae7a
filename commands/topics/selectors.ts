import type { Page } from './topic.js';

export const page: Page = {
  examples: [
    'csvjet select name,price data.csv',
    "csvjet select 'id,q*_total,@-1' data.csv",
    "csvjet convert data.csv --columns '!notes,!tmp_*'",
    "csvjet convert data.csv --columns 'price,...'",
  ],
  paragraphs: [
    'A selector is a list of items with commas between them. The columns come out in the order of the list. ' +
      'It serves select-columns and group, and options such as --columns, --key and --unique-by. Put it in single ' +
      'quotes if it has ! or *, which the shell would take for itself.',
    'An item that matches nothing is an error, unless you give --ignore-missing. A repeated name is selected as ' +
      'name_2, and a third column without a name as column3. csvjet read --headers lists the names.',
  ],
  sections: [
    [
      'An item is the first of these that matches',
      [
        ['price, unit-price, 2031', 'the column with exactly this name'],
        ['"last, first"', 'a name that has a comma; double a quote inside it'],
        ['3, @3, @-1', 'a position from 1; with @ it is never a name, and @-1 is the last'],
        ['2-4, 4-2, 3-, first:last', 'a range, forwards, backwards, to the end, or between two names'],
        ['q*_total, q?', 'a glob: * is any text, and ? is one character'],
        ['/^q\\d/i', 'a regular expression, which may match anywhere in a name'],
        ['PRICE', 'the one column with this name in other letter case, or with spaces around it'],
      ],
    ],
    [
      'Special items',
      [
        ['!item', 'removes these columns from those so far; as the first item, from all'],
        ['...', 'the columns that no other item names'],
      ],
    ],
  ],
};
