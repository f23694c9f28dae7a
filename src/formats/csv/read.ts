import { usageError } from '../../base/errors.js';
import { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { tellLateTotals } from './detect/late-totals.js';
import { CsvReader } from './reader.js';
import { isRagged } from './row-policy.js';

function tablePosition({ table }: Options): number {
  if (table === undefined || /^[1-9]\d*$/.test(String(table))) return Number(table ?? 1);
  throw usageError(`--table takes a position for delimited input, not ${quoted(String(table))}`);
}

/** Opens the table that `--table` asks for. Where one ends and the next begins is for the repair rules to say. */
async function openReader(input: Input, format: 'csv' | 'tsv', options: Options, events: Events): Promise<CsvReader> {
  const wanted = tablePosition(options);
  const text = await openText(input, options, events);
  const passing: Options = { ...options, onError: 'repair', names: undefined, skipFooter: undefined };
  let { source } = text;
  let start = { byte: text.bomLength, line: 1 };
  for (let position = 1; ; position++) {
    const [rules, listeners] = position < wanted ? [passing, new Events()] : [options, events];
    const own = position > 1 ? { ...rules, skipLines: undefined } : rules;
    const reader = await CsvReader.open(input, text, source, { ...start, file: input.name, format }, own, listeners);
    if (position === wanted) return reader;
    for await (const _ of reader.read({ columns: [] }));
    if (!reader.decoder.isCutShort) {
      throw usageError(`--table ${wanted}: ${input.name} holds only ${plural(position, 'table')}`);
    }
    start = reader.decoder.position;
    source = reader.remainder();
  }
}

export async function read(input: Input, options: Options, events: Events): Promise<SourceTable> {
  const format = options.from === 'tsv' ? 'tsv' : 'csv';
  const reader = await openReader(input, format, options, events);
  tellLateTotals(reader);
  const { header, hasHeader, headerQuoted, layout } = reader.plan;
  return {
    file: input.name,
    format,
    header,
    hasHeader,
    headerQuoted,
    headerLine: reader.plan.headerLine,
    typed: false,
    ragged: isRagged(options),
    delimiter: layout.dialect.delimiter,
    pace: input.source.pace,
    csv: reader,
    encoding: () => reader.text,
    read: (request) => reader.read(request),
    close: async () => reader.text.source.close(),
  };
}
