// Infers the types of an output's columns from a sample. Every sampled cell must fit, since a type may change no value.
// votes.ts finds how a column is ordered, for which most cells are enough.
import type { Events, NoticeDraft } from '../base/events.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { positionalName, uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { inputName, typeFlag } from './advice.js';
import { originOf } from './marks.js';
import { type NumberStyle, Numeral } from './number.js';
import { Fact, findSeparators, judgeNumbers, numberFacts, numberStyle, type Separators } from './number-facts.js';
import { Profile } from './profile.js';
import { GIVEN, type Reading, TEXT } from './reading.js';
import { ColumnSample } from './sample.js';
import { isMostlyNumbers, type SampledColumn, spoiltNotice } from './spoilt.js';

export { numberStyle };

const DECIMAL_COMMAS: NumberStyle = { decimalChar: ',' };

/** Cells further beyond the header than this are text. */
const MOST_SURPLUS_COLUMNS = 1000;

/** Why a column that is spelt as numbers stays text: the fact that shows it, and the words for the notice. */
const DOUBTS = {
  'dot-groups': {
    code: 'dot-thousands',
    fact: Fact.DotGroup,
    cause: 'in a table with decimal commas or semicolons, the point in % may set off thousands',
    hint: (name: string) =>
      `${option('groupChar', '.')} reads it so; ${typeFlag(name, 'number')} reads a decimal point`,
  },
  'dot-decimals': {
    code: 'dot-thousands',
    fact: Fact.DotGroup,
    cause: 'the table has semicolons, so the point in % may set off thousands',
    hint: () => `${option('groupChar', '.')} reads it so; ${option('decimalChar', '.')} confirms the decimals`,
  },
  codes: {
    code: 'code-column',
    fact: Fact.Code,
    cause: '% looks like a code, and not like a power of ten',
    hint: (name: string) => `${typeFlag(name, 'string')} confirms that; ${typeFlag(name, 'number')} reads numbers`,
  },
  commas: {
    code: 'comma-column',
    fact: Fact.DecimalComma,
    cause: 'no row has the delimiter, so % may be two values',
    hint: () => `${option('delimiter', ',')} reads two columns; ${option('decimalChar', ',')} reads one number`,
  },
};

/** Whether some column's type depends on its cells, so that `inferReadings` needs a sample. */
export function needsInference(table: Table, options: Options): boolean {
  return options.infer !== false && table.header.some((_, column) => originOf(table, column) === 'text');
}

/** The header's width, or that of a wider row. */
function widestRow(table: Table, sample: readonly Batch[]): number {
  let width = table.header.length;
  for (const batch of table.ragged ? sample : []) {
    for (let row = 0; row < batch.rowCount; row++) width = Math.max(width, batch.rowWidth(row));
  }
  return Math.min(width, table.header.length + MOST_SURPLUS_COLUMNS);
}

/** Whether a table of one column may be a comma-separated one that was read with another delimiter. */
export function mayBeUnsplit({ header, hasHeader }: Pick<Table, 'header' | 'hasHeader'>): boolean {
  return header.length === 1 && (!hasHeader || header[0].includes(','));
}

/** The style in which a column holds numbers, or would but for a few cells. */
function likelyStyle(cells: ColumnSample, style: NumberStyle, { allowsCommas }: Separators): NumberStyle | undefined {
  const numeral = new Numeral(style);
  const showsComma =
    allowsCommas &&
    isMostlyNumbers(cells, DECIMAL_COMMAS) &&
    cells.find((bytes, start, end) => (numberFacts(numeral, bytes, start, end) & Fact.DecimalComma) !== 0);
  return showsComma ? DECIMAL_COMMAS : isMostlyNumbers(cells, style) ? style : undefined;
}

function doubtNotice(doubt: keyof typeof DOUBTS, column: SampledColumn, numeral: Numeral): NoticeDraft {
  const { code, fact, cause, hint } = DOUBTS[doubt];
  const { file, line, text } = column.cells.first(
    (bytes, start, end) => (numberFacts(numeral, bytes, start, end) & fact) !== 0,
  );
  const message = `column ${quoted(column.name)} ${doubt === 'dot-decimals' ? 'is read as decimals, though' : 'stays text:'} ${cause.replace('%', () => quoted(text))}`;
  return { code, file, line, message, hint: hint(column.inputName) };
}

/**
 * How to read each column so that no cell of the sample changes. Dates are left as text. `profiles` gets what was learnt
 * of the columns whose types were inferred, and only for its sake are dates looked for.
 */
export function inferReadings(
  table: Table,
  sample: readonly Batch[],
  options: Options,
  events: Events,
  profiles?: Profile[],
): Reading[] {
  const style = numberStyle(options);
  const numeral = new Numeral(style);
  const names = uniqueNames(table.header);
  const columns = Array.from({ length: widestRow(table, sample) }, (_, column): SampledColumn => {
    const name = names[column] ?? positionalName(column);
    return { cells: new ColumnSample(sample, column), name, inputName: inputName(name, options) };
  });
  const separators = findSeparators(table, sample, options);
  const doubts = new Map<keyof typeof DOUBTS | 'spoilt', SampledColumn[]>();
  const doubt = (kind: keyof typeof DOUBTS | 'spoilt', column: SampledColumn): void => {
    if (!doubts.get(kind)?.push(column)) doubts.set(kind, [column]);
  };

  function infer(column: SampledColumn): Reading | undefined {
    const { cells } = column;
    if (options.bareNull && cells.hasEmptyText) return undefined;
    const profile = new Profile(style, options.dateOrder);
    if (profiles) profiles[cells.column] = profile;
    else profile.dates.patterns = [];
    cells.every((bytes, start, end) => profile.add(bytes, start, end));
    const verdict = judgeNumbers(profile.facts, separators);
    if (verdict === 'codes' || verdict === 'dot-groups' || (verdict === 'commas' && mayBeUnsplit(table))) {
      return void doubt(verdict, column);
    }
    if (verdict) {
      if (separators.doubtsPoints && profile.facts === (Fact.DotGroup | Fact.NoCommaNumber))
        doubt('dot-decimals', column);
      // Integers take the table's style, so that a later `1.200` is not taken for a decimal.
      const hasCommas =
        verdict === 'commas' || (verdict === 'integer' && separators.doubtsPoints && separators.allowsCommas);
      column.style = hasCommas ? DECIMAL_COMMAS : style;
      return { as: 'number', ...column.style, beganWhole: verdict === 'integer' };
    }
    if (profile.hasOnlyBooleans) return { as: 'boolean' };
    column.style = likelyStyle(cells, style, separators);
    return column.style && void doubt('spoilt', column);
  }

  const readings = columns.map((column, position): Reading => {
    const origin = originOf(table, position);
    if (origin === 'declared') return GIVEN;
    if (origin === 'source') return options.infer === false ? TEXT : GIVEN;
    // In a half-typed table, the kinds tell empty text from what `--null` named.
    return (options.infer === false ? undefined : infer(column)) ?? (table.typed ? GIVEN : TEXT);
  });
  for (const [kind, [first, ...others]] of doubts) {
    const notice =
      kind === 'spoilt' ? spoiltNotice(first, first.style ?? style, columns) : doubtNotice(kind, first, numeral);
    events.tell(notice, 1 + others.length);
  }
  return readings;
}
