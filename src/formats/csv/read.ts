import { decodeAll } from '../../base/decoder.js';
import { usageError } from '../../base/errors.js';
import { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import type { Lookahead } from '../../base/io/lookahead.js';
import { takeSample } from '../../base/io/sample.js';
import type { Options } from '../../base/options.js';
import { plural, quoted } from '../../base/text.js';
import { openText } from '../../encoding/decode.js';
import { createDecoder } from './decoding.js';
import { tellLateTotals } from './detect/late-totals.js';
import { type CsvOrigin, type DelimitedTable, type Opening, planTable, shapeOf } from './open.js';

function tablePosition({ table }: Options): number {
  if (table === undefined || /^[1-9]\d*$/.test(String(table))) return Number(table ?? 1);
  throw usageError(`--table takes a position for delimited input, not ${quoted(String(table))}`);
}

/** Detects the layout of the table that starts at `origin`, where `source` stands, and passes its header. */
async function openAt(source: Lookahead, origin: CsvOrigin, options: Options, events: Events): Promise<Opening> {
  let sample = await takeSample(source, options);
  for (;;) {
    const opening = planTable(sample, origin, options, events);
    if (opening) {
      source.skip(opening.plan.start.byte - origin.byte);
      return opening;
    }
    await source.fill(sample.bytes.length + 1);
    sample = await takeSample(source, options, 2 * sample.bytes.length);
  }
}

/** Opens the table that `--table` asks for. Where one ends and the next begins is for the repair rules to say. */
async function openWanted(source: Lookahead, first: CsvOrigin, options: Options, events: Events): Promise<Opening> {
  const wanted = tablePosition(options);
  const passing: Options = { ...options, onError: 'repair', names: undefined, skipFooter: undefined };
  for (let position = 1, origin = first; ; position++) {
    const [rules, listeners] = position < wanted ? [passing, new Events()] : [options, events];
    const opening = await openAt(source, origin, position > 1 ? { ...rules, skipLines: undefined } : rules, listeners);
    if (position === wanted) return opening;
    const decoder = createDecoder(opening.plan, rules, listeners);
    decoder.select([]);
    for await (const _ of decodeAll(decoder, source));
    if (decoder.ending !== 'cut')
      throw usageError(`--table ${wanted}: ${first.file} holds only ${plural(position, 'table')}`);
    origin = { ...first, ...decoder.position };
    source.unread(decoder.unread);
  }
}

export async function read(input: Input, options: Options, events: Events): Promise<SourceTable & DelimitedTable> {
  const format = options.from === 'tsv' ? 'tsv' : 'csv';
  const text = await openText(input, options, events);
  const { plan, detection } = await openWanted(
    text.source,
    { file: input.name, format, byte: text.bomLength, line: 1 },
    options,
    events,
  );
  tellLateTotals(input, plan, options, events);
  return {
    ...shapeOf(plan, format, options),
    plan,
    detection,
    pace: input.source.pace,
    decoding: { settings: plan, start: plan.start, text },
    encoding: () => text,
    read({ columns } = {}) {
      const decoder = createDecoder(plan, options, events);
      decoder.select(columns);
      text.parser = decoder;
      return decodeAll(decoder, text.source);
    },
    close: async () => text.source.close(),
  };
}
