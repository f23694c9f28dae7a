import { usageError } from '../../base/errors.js';
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { Drafter } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, Kind } from '../../base/table/batch.js';
import type { Table } from '../../base/table/table.js';
import { Typer } from '../../values/typer.js';
import { writeDrafted } from '../common/write-drafted.js';
import { BatchSpool } from './batch-spool.js';
import type { ColumnSurvey } from './column-survey.js';
import { createTable, type Definition, defineTable, surveyTable } from './definition.js';

/** An `INSERT` ends with the row that takes it past this many characters, far below what any server accepts. */
const STATEMENT_SIZE = 64 * 1024;

/** Each row as `(…)`. A row that is shorter than the table ends in nulls. */
function* tuples(batch: Batch, { dialect, columns }: Definition): Generator<string> {
  const texts = batch.texts();
  for (let row = 0; row < batch.rowCount; row++) {
    let tuple = '(';
    for (let column = 0, cell = batch.firstCell(row); column < columns.length; column++, cell++) {
      const kind = batch.kind(row, column);
      if (column > 0) tuple += ', ';
      if (kind === Kind.Null) tuple += 'NULL';
      else if (columns[column].isText || (kind !== Kind.Number && kind !== Kind.Boolean))
        tuple += dialect.text(texts[cell]);
      else tuple += texts[cell];
    }
    yield `${tuple})`;
  }
}

function* inserts(batches: Iterable<Batch>, definition: Definition, typer: Typer): Generator<string> {
  const start = `INSERT INTO ${definition.name} (${definition.columns.map(({ name }) => name).join(', ')}) VALUES\n`;
  let rows = '';
  for (const batch of batches) {
    for (const tuple of tuples(typer.type(batch), definition)) {
      rows += rows === '' ? tuple : `,\n${tuple}`;
      if (rows.length < STATEMENT_SIZE) continue;
      yield `${start}${rows};\n`;
      rows = '';
    }
  }
  if (rows !== '') yield `${start}${rows};\n`;
}

/** `COMMIT` comes last, so a script that is cut off loads no row. */
function* script(
  batches: Iterable<Batch>,
  definition: Definition,
  options: Options,
  events: Events,
): Generator<string> {
  const { dialect, columns } = definition;
  if (columns.length === 0) return;
  const create = options.omitHeader ? '' : createTable(definition);
  yield dialect.settings + (dialect.commitsOnCreate ? `${create}BEGIN;\n` : `BEGIN;\n${create}`);
  const rules = columns.map(({ rule }) => rule);
  yield* inserts(batches, definition, new Typer(rules, [], options, events.muted()));
  yield 'COMMIT;\n';
}

/** Spools each table, since no type is known before the last row. So a run that fails has written nothing. */
export async function startDrafts(name: string, options: Options): Promise<Drafter> {
  if (!/^utf-?8$/i.test(options.outEncoding ?? 'utf-8') || options.bom === 'always') {
    const flag = options.bom === 'always' ? option('bom', 'always') : option('outEncoding');
    throw usageError(
      `${flag} and ${option('to', 'sql')} contradict each other`,
      'a database reads the script as plain UTF-8',
    );
  }
  const spool = new BatchSpool(name);
  const surveys = new Map<string, ColumnSurvey>();
  return {
    async add(table, events) {
      const start = spool.end;
      const surveyed = await surveyTable(table, options, events, (batch) => spool.add(batch), surveys);
      const batches = spool.batches(start, spool.end);
      return async (sink) => {
        for (const text of script(batches, defineTable(surveyed, options, events), options, events)) {
          await sink.write(Buffer.from(text));
          await yieldToEventLoop();
          events.signal?.throwIfAborted();
        }
      };
    },
    close: () => spool.close(),
  };
}

/** Writes a script that creates a table and fills it in one transaction. */
export async function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  await writeDrafted(await startDrafts(table.file, options), table, sink, events);
}
