// Carries out `--append`, which adds rows to the end of a file.
import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { AppendTurn } from '../../base/io/file-system.js';
import type { Sink } from '../../base/io/sink.js';
import { Spool } from '../../base/io/spool.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { encodingSink } from '../../encoding/encode.js';
import { type Continuation, continueFile, PACKING_HINT } from './append.js';
import { packedSink, packingOfPath } from './file-name.js';
import { replaceFile } from './replace.js';
import { RowSpool } from './row-spool.js';

type WriteTable = (table: Table, sink: Sink, options: Options, events: Events) => Promise<void>;

/**
 * One run's append. It takes two turns at the file, one to study it and one to add to it. The input is read between them,
 * so that a slow pipe holds nobody up, and the file may be the input too.
 */
class Append {
  private readonly spools: Pick<Spool, 'close'>[] = [];

  constructor(
    private readonly path: string,
    private readonly write: WriteTable,
    private readonly options: Options,
    private readonly events: Events,
  ) {}

  async run(table: Table): Promise<void> {
    const first = await this.inTurn(async ({ version }) => ({ version, plan: await this.study(table, version) }));
    const { plan } = first;
    if (!plan) {
      // Another run may make the file meanwhile and so settle its dialect: the rows are kept as cells until then.
      const rows = await RowSpool.fill(table, () => 0);
      this.spools.push(rows);
      return this.inTurn((turn) => this.addAtOnce(rows.table(0), turn));
    }
    const rows = await this.encodeRows(plan);
    return this.inTurn(async (turn) => {
      const now = turn.version === first.version ? plan : await this.study(table, turn.version);
      if (!now || planText(now) !== planText(plan)) throw this.replaced();
      await turn.extend([await this.encodePrefix(now), rows]);
    });
  }

  close(): void {
    for (const spool of this.spools) spool.close();
  }

  private inTurn<T>(job: (turn: AppendTurn) => Promise<T>): Promise<T> {
    const { path, events } = this;
    const noteThenRun = (turn: AppendTurn): Promise<T> => {
      if (turn.interrupted) events.tell({ code: 'interrupted-append', file: path, ...describe(turn.interrupted) });
      return job(turn);
    };
    return host().files.takeTurn(path, noteThenRun, events.signal);
  }

  /** Undefined for a file that is missing or empty. */
  private async study(table: Table, version: AppendTurn['version']): Promise<Continuation | undefined> {
    const { path, options, events } = this;
    if (version === undefined) return undefined;
    host().files.checkWritable(path);
    return continueFile(table, path, options, events);
  }

  private async addAtOnce(table: Table, turn: AppendTurn): Promise<void> {
    const plan = await this.study(table, turn.version);
    if (plan) return turn.extend([await this.encodePrefix(plan), await this.encodeRows(plan)]);
    await replaceFile(this.path, (sink) => this.write(table, sink, this.options, this.events), this.options);
  }

  private async spooled({ packing }: Continuation, write: (sink: Sink) => Promise<void>): Promise<Spool> {
    const spool = new Spool(this.path);
    this.spools.push(spool);
    const sink = { write: (bytes: Uint8Array) => void spool.append(bytes), end() {} };
    await write(await packedSink(sink, packing, this.path, this.options));
    return spool;
  }

  private encodeRows(plan: Continuation): Promise<Spool> {
    return this.spooled(plan, (sink) =>
      this.write(plan.table, sink, { ...this.options, ...plan.options }, this.events),
    );
  }

  private encodePrefix(plan: Continuation): Promise<Spool> {
    return this.spooled(plan, async (sink) => {
      if (plan.prefix === '') return;
      const text = encodingSink(sink, plan.options);
      await text.write(Buffer.from(plan.prefix));
      await text.end();
    });
  }

  private replaced(): CsvjetError {
    const message =
      'cannot append: the file was emptied, or got other columns or another dialect, while the rows were read';
    return new CsvjetError('io-error', message, { file: this.path, hint: 'nothing was added: run it again' });
  }
}

/** All that decides the bytes of the new rows. */
const planText = ({ table, options, packing }: Continuation): string =>
  JSON.stringify([table.header, options, packing]);

function describe({ start, isUndone }: NonNullable<AppendTurn['interrupted']>): { message: string; hint: string } {
  const killed = `an earlier ${option('append')} was killed half-way`;
  return isUndone
    ? {
        message: `${killed}: the part that it had added is taken off again`,
        hint: 'run that one again to add its rows',
      }
    : {
        message: `${killed}, and the file has changed since: a row may be torn`,
        hint: `its rows start at byte ${start}`,
      };
}

/** Adds a table's rows to a regular file, or makes it. */
export async function appendToFile(
  table: Table,
  path: string,
  write: WriteTable,
  options: Options,
  events: Events,
): Promise<void> {
  if (packingOfPath(path) === 'zip') throw usageError(`${option('append')} cannot add to a zip archive`, PACKING_HINT);
  const append = new Append(path, write, options, events);
  try {
    await append.run(table);
  } finally {
    append.close();
  }
}
