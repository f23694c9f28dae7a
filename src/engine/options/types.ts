import type { TypeOptions } from '../../base/options.js';
import { BOOLEAN, DESCRIPTOR, NAMED_STRINGS, STRING, STRINGS } from '../../base/rules.js';
import { pair } from './flag-values.js';
import { type OptionGroup, toggle, valued } from './option.js';

export const TYPE_OPTIONS: OptionGroup<TypeOptions> = {
  infer: {
    rule: BOOLEAN,
    flags: [{ syntax: '--no-infer', description: 'infer no types: everything is text', parse: () => false }],
  },
  types: valued(
    '--type <name=type[:format]>',
    "declare a column's Table Schema type, as in day=date:%d/%m/%Y; repeatable",
    NAMED_STRINGS,
    {
      completes: 'column',
      parse: (text, previous = []) => [...previous, pair(text, 'NAME=TYPE or NAME=TYPE:FORMAT')],
    },
  ),
  schema: valued('--schema <file>', 'declare types with a Table Schema', DESCRIPTOR, { completes: 'file' }),
  nulls: valued('--null <string>', 'text that means no value; repeatable', STRINGS, {
    parse: (text, previous = []) => [...previous, text],
  }),
  bareNull: toggle('--bare-null', 'only an unquoted cell can be null: an empty one, or a --null word'),
  decimalChar: valued('--decimal-char <char>', 'the decimal separator in numbers', STRING),
  groupChar: valued('--group-char <char>', 'the thousands separator in numbers', STRING),
};
