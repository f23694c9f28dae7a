// `--out-decimal-char` and `--out-null`: the two options of text output that depend on a column's type.

import { copyBytes } from '../base/bytes.js';
import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { ChunkJob, Encoder } from '../base/format.js';
import { option } from '../base/mention.js';
import type { Options } from '../base/options.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { deriveTable, type ReadRequest, type Rows, type Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { type Conversion, Converter, numberMarker } from './converter.js';
import { originOf } from './marks.js';
import { POINT } from './number.js';
import { NumberReader } from './number-reader.js';
import { type CellReader, MISFIT, type NumberReading, RESPELL } from './reading.js';
import { planTypes } from './typed-table.js';
import { Typer } from './typer.js';

/** What to do to one column. `given` numbers are those whose cells have that kind. */
interface ColumnPlan {
  name: string;
  numbers?: NumberReading | 'given';
  isEmptyNull: boolean;
  /** Whether its numbers must get their kind here, since a writer goes by the kinds once there are any. */
  marksNumbers: boolean;
}

/** Spells numbers with another decimal mark. */
class MarkChanger implements CellReader {
  readonly holds = 'numbers';
  room = 0;
  private isRespelt = false;

  constructor(
    private readonly mark: Buffer,
    private readonly numbers?: NumberReader,
  ) {}

  kindOf(bytes: Buffer, start: number, end: number, given: Kind = Kind.String): number {
    const kind = this.numbers?.kindOf(bytes, start, end) ?? given;
    if (kind === MISFIT || (kind & ~RESPELL) !== Kind.Number) return kind;
    this.isRespelt = kind !== Kind.Number;
    this.room = end - start + this.mark.length;
    let at = start;
    while (at < end && bytes[at] !== POINT) at++;
    return at < end ? kind | RESPELL : kind;
  }

  respell(bytes: Buffer, start: number, end: number, target: Buffer, from: number): number {
    const { mark, numbers } = this;
    const after =
      numbers && this.isRespelt
        ? numbers.respell(bytes, start, end, target, from)
        : copyBytes(bytes, start, end, target, from);
    let at = from;
    while (at < after && target[at] !== POINT) at++;
    if (at === after) return after;
    if (mark.length > 1) target.copyWithin(at + mark.length, at + 1, after);
    copyBytes(mark, 0, mark.length, target, at);
    return after + mark.length - 1;
  }
}

function respeller(plans: readonly ColumnPlan[], options: Options, events: Events): (batch: Batch) => Batch {
  const mark = Buffer.from(options.outDecimalChar ?? '');
  const rules = plans.map(({ numbers }) => (typeof numbers === 'object' ? new NumberReader(numbers) : 'given'));
  const conversions = plans.map(({ numbers, isEmptyNull, marksNumbers }, column): Conversion => {
    const rule = rules[column];
    return {
      reader: numbers
        ? new MarkChanger(mark, rule === 'given' ? undefined : rule)
        : marksNumbers
          ? numberMarker
          : undefined,
      missing: isEmptyNull ? [''] : [],
    };
  });
  const names = plans.map(({ name }) => name);
  const [converter, typer] = [new Converter(conversions), new Typer(rules, names, options, events)];
  return (source) => {
    const { batch, misfits } = converter.convert(source);
    if (misfits.length > 0) typer.noteMisfits(source, misfits[0].row, misfits[0].column, misfits.length);
    return batch;
  };
}

interface Settings {
  plans: ColumnPlan[];
  /** The job that takes the changed rows. */
  job: Pick<ChunkJob, 'name' | 'settings'>;
}

/** The `createEncoder` of the job `written-values`, given a way to find that of the job within it. */
export function around(load: (name: string) => Promise<Pick<ChunkJob, 'createEncoder'>>): ChunkJob['createEncoder'] {
  return async ({ plans, job }: Settings, options, events): Promise<Encoder> => {
    const encoder = await (await load(job.name)).createEncoder(job.settings as never, options, events);
    const respell = respeller(plans, options, events);
    return { encode: (batch) => encoder.encode(respell(batch)), flush: () => encoder.flush?.() ?? [] };
  };
}

/** Columns have the types that JSON or a workbook would give them. */
async function planColumns(
  table: Table,
  options: Options,
  events: Events,
): Promise<{ plans: ColumnPlan[]; batches: Rows }> {
  const changesMark = options.outDecimalChar !== undefined;
  const { rules, types, batches } = await planTypes(table, options, changesMark ? events : events.muted());
  const plans = table.header.map((name, column): ColumnPlan => {
    const [rule, isText] = [rules[column], originOf(table, column) === 'text'];
    const numbers = rule instanceof NumberReader ? rule.style : isText ? undefined : 'given';
    // Under `--bare-null`, the empty cells that are still text were quoted.
    const isEmptyNull = options.outNull !== undefined && isText && types[column].type !== 'string' && !options.bareNull;
    return {
      name,
      numbers: changesMark ? numbers : undefined,
      isEmptyNull,
      marksNumbers: !table.typed && options.quoteStyle === 'nonnumeric',
    };
  });
  return { plans, batches };
}

/** The table with its numbers in the decimal mark asked for, and with kinds that tell its nulls from empty text. */
export function withWrittenValues(table: Table, options: Options, events: Events): Table {
  const mark = options.outDecimalChar;
  if (mark !== undefined && !/^[^\d\r\n+-]$/u.test(mark)) {
    throw usageError(
      `${option('outDecimalChar')}: ${quoted(mark)} cannot be a decimal separator`,
      'it is one character, such as a comma',
    );
  }
  function read({ columns, limit }: ReadRequest = {}): Rows {
    const pick = <T>(all: readonly T[]): readonly T[] => columns?.map((column) => all[column]) ?? all;
    const chosen = deriveTable(table, {
      header: pick(table.header),
      types: table.types && pick(table.types),
      read: () => table.read({ columns, limit }),
    });
    let job: ChunkJob | undefined;
    async function* respelt(): AsyncGenerator<Batch> {
      const { plans, batches } = await planColumns(chosen, options, events);
      const inner = job;
      if (inner) {
        const settings: Settings = { plans, job: { name: inner.name, settings: inner.settings } };
        batches.share?.({
          ...inner,
          name: 'written-values',
          settings,
          createEncoder: around(async () => inner),
          lines: undefined,
        });
      }
      const respell = respeller(plans, options, events);
      for await (const batch of batches) yield respell(batch);
    }
    const share = (given: ChunkJob): void => {
      job = given;
    };
    return Object.assign(respelt(), { share });
  }
  return deriveTable(table, { read });
}
