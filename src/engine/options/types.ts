// The options that declare types, nulls and the spelling of numbers and dates.
import type { TypeOptions } from '../../base/options.js';
import { BOOLEAN, DESCRIPTOR, NAMED_STRINGS, STRING, STRINGS } from '../../base/rules.js';
import { pair } from './flag-values.js';
import { choice, type OptionGroup, type StepEntry, toggle, valued } from './option.js';

/** One step serves all of these. */
export const TYPES_STEP: StepEntry = {
  phase: 'types',
  module: async () => (await import('../../steps/types.js')).types,
};

const step = TYPES_STEP;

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
      step,
      completes: 'column',
      parse: (text, previous = []) => [...previous, pair(text, 'NAME=TYPE or NAME=TYPE:FORMAT')],
    },
  ),
  schema: valued('--schema <file>', 'declare types with a Table Schema', DESCRIPTOR, { completes: 'file', step }),
  nulls: valued('--null <string>', 'text that means no value; repeatable', STRINGS, {
    step,
    parse: (text, previous = []) => [...previous, text],
  }),
  bareNull: toggle('--bare-null', 'only an unquoted cell can be null: an empty one, or a --null word', { step }),
  decimalChar: valued('--decimal-char <char>', 'the decimal separator in numbers', STRING, { step }),
  groupChar: valued('--group-char <char>', 'the thousands separator in numbers', STRING, { step }),
  dateOrder: choice('--date-order <order>', 'whether 03/02/2031 has its day or its month first', ['dmy', 'mdy']),
};
