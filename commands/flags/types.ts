import type { FlagGroup } from './flag.js';
import { pair } from './values.js';

export const typeFlags: FlagGroup = {
  title: 'Types',
  flags: [
    { syntax: '--no-infer', description: 'infer no types: everything is text', apply: () => ({ infer: false }) },
    {
      syntax: '--type <name=type[:format]>',
      description: "declare a column's Table Schema type, as in day=date:%d/%m/%Y; repeatable",
      completes: 'column',
      apply: (value, { types = [] }) => ({ types: [...types, pair(value, 'NAME=TYPE or NAME=TYPE:FORMAT')] }),
    },
    {
      syntax: '--schema <file>',
      description: 'declare types with a Table Schema',
      completes: 'file',
      apply: (schema) => ({ schema }),
    },
    {
      syntax: '--null <string>',
      description: 'text that means no value; repeatable',
      apply: (value, { nulls = [] }) => ({ nulls: [...nulls, value] }),
    },
    {
      syntax: '--decimal-char <char>',
      description: 'the decimal separator in numbers',
      apply: (decimalChar) => ({ decimalChar }),
    },
    {
      syntax: '--group-char <char>',
      description: 'the thousands separator in numbers',
      apply: (groupChar) => ({ groupChar }),
    },
  ],
};
