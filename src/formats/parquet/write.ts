import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import { uniqueNames } from '../../base/table/names.js';
import type { Table } from '../../base/table/table.js';
import { originOf } from '../../values/marks.js';
import { planTypes } from '../../values/typed-table.js';
import { Typer } from '../../values/typer.js';
import type { Nesting } from './nesting.js';
import { GroupCells } from './writing/cells.js';
import { PlainChunkMaker } from './writing/chunk-maker.js';
import { Column } from './writing/column.js';
import { Drafts } from './writing/drafts.js';
import { FastChunkMaker } from './writing/fast-chunks.js';
import { FileWriter, type Gathered } from './writing/file.js';
import { noteMisfits, noteTypes } from './writing/notices.js';
import { codecOf, loadPagePacker } from './writing/pack.js';
import { PageQueue } from './writing/page-queue.js';
import { RecordQueue } from './writing/record-queue.js';
import { arrangeColumns, columnsOf } from './writing/schema.js';

const GROUP_SIZE = 32 * 1024 * 1024;
/** Taken apart, lists need several times the memory of their text. */
const NESTED_GROUP_SIZE = 8 * 1024 * 1024;

async function gather(table: Table, drafts: Drafts, options: Options, events: Events): Promise<Gathered> {
  const { rules, types, batches } = await planTypes(table, options, events);
  const names = uniqueNames(table.header);
  const typer = new Typer(rules, names, options, events);
  const nestings = types.map(({ nested }) => nested as Nesting | undefined);
  const makeColumn = ([position, path]: [number, string[]]): Column =>
    new Column(position, path, rules[position] ?? 'given', types[position], originOf(table, position) === 'text');
  const root = arrangeColumns(names, nestings);
  const columns = Array.from(columnsOf(root), makeColumn);
  const groups: Gathered['groups'] = [];
  const maker = (options.engine === 'plain' ? undefined : FastChunkMaker.start()) ?? new PlainChunkMaker();
  const groupSize = nestings.some((nesting) => nesting?.shape) ? NESTED_GROUP_SIZE : GROUP_SIZE;
  const cells = new GroupCells(names.length, groupSize, maker.allocate);
  let firstRow = 1;

  /** For rows that are wider than the header. */
  function addColumns(): void {
    const all = uniqueNames(Array.from({ length: cells.width }, (_, position) => table.header[position] ?? ''));
    for (let column = columns.length; column < cells.width; column++) {
      root.push({ name: all[column], column });
      columns.push(makeColumn([column, [all[column]]]));
    }
  }

  async function endGroup(): Promise<void> {
    if (columns.length < cells.width) addColumns();
    const misfits: [row: number, column: number][] = [];
    for (const column of columns) {
      const { chunk, misfit } = column.read(cells, maker, firstRow);
      if (misfit !== undefined) misfits.push([misfit, column.position]);
      drafts.put(column, chunk);
      await yieldToEventLoop();
    }
    noteMisfits(misfits, cells, typer);
    groups.push({ rows: cells.rows, width: cells.width });
    firstRow += cells.rows;
    cells.clear();
  }

  for await (const batch of batches) {
    for (let done = 0; done < batch.rowCount; ) {
      done += cells.add(batch.slice(done));
      if (cells.isFull) await endGroup();
    }
  }
  if (cells.rows > 0) await endGroup();
  noteTypes(columns, table, events);
  return { root, columns, groups };
}

export async function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  const queues = Array.from({ length: 3 }, () => new RecordQueue(table.file));
  try {
    const pages = new PageQueue(queues[0], await loadPagePacker(options), options, await host().threads?.());
    const drafts = new Drafts(pages, queues[1], options);
    let gathered: Gathered;
    try {
      gathered = await gather(table, drafts, options, events);
      pages.drain(0);
    } finally {
      pages.close();
    }
    if (gathered.columns.length === 0) return;
    await new FileWriter(sink, queues[2], codecOf(options), events).write(gathered, drafts);
  } finally {
    for (const queue of queues) queue.close();
  }
}
