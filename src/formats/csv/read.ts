import type { Context } from '../../context.js';
import { isRagged } from '../../csv/judge.js';
import { CsvReader } from '../../csv/reader.js';
import { openText } from '../../encoding/decode.js';
import { usageError } from '../../errors.js';
import type { Input } from '../../io/input.js';
import { Notices } from '../../notices.js';
import { tellLateTotals } from '../../sniff/late-totals.js';
import { plural, quoted } from '../../text.js';
import type { SourceTable } from '../format.js';

function tablePosition({ options: { table } }: Context): number {
  if (table === undefined || /^[1-9]\d*$/.test(String(table))) return Number(table ?? 1);
  throw usageError(`--table takes a position for delimited input, not ${quoted(String(table))}`);
}

/** Opens the table that `--table` asks for. Where one ends and the next begins is for the repair rules to say. */
async function openReader(input: Input, format: 'csv' | 'tsv', context: Context): Promise<CsvReader> {
  const wanted = tablePosition(context);
  const text = await openText(input, context);
  const passing: Context = {
    ...context,
    options: { ...context.options, onError: 'repair', names: undefined, skipFooter: undefined },
    notices: new Notices(),
    reject: undefined,
    judge: undefined,
  };
  let { source } = text;
  let start = { byte: text.bomLength, line: 1 };
  for (let position = 1; ; position++) {
    const rules = position < wanted ? passing : context;
    const options = position > 1 ? { ...rules.options, skipLines: undefined } : rules.options;
    const reader = await CsvReader.open(
      input,
      text,
      source,
      { ...start, file: input.name, format },
      { ...rules, options },
    );
    if (position === wanted) return reader;
    for await (const _ of reader.read({ columns: [] }));
    if (!reader.decoder.isCutShort) {
      throw usageError(`--table ${wanted}: ${input.name} holds only ${plural(position, 'table')}`);
    }
    start = reader.decoder.position;
    source = reader.remainder();
  }
}

export async function read(input: Input, context: Context): Promise<SourceTable> {
  const format = context.options.from === 'tsv' ? 'tsv' : 'csv';
  const reader = await openReader(input, format, context);
  tellLateTotals(reader);
  const { header, hasHeader, headerQuoted, layout } = reader.plan;
  return {
    file: input.name,
    format,
    header,
    hasHeader,
    headerQuoted,
    typed: false,
    ragged: isRagged(context.options),
    delimiter: layout.dialect.delimiter,
    pace: input.source.pace,
    csv: reader,
    encoding: () => reader.text,
    read: (request) => reader.read(request),
    close: async () => reader.text.source.close(),
  };
}
