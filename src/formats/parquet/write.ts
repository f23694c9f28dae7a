import type { Events } from '../../base/events.js';
import type { Drafter } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { Sink } from '../../base/io/sink.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { writeDrafted } from '../common/write-drafted.js';
import { PlainChunkMaker } from './writing/chunk-maker.js';
import type { Typing } from './writing/column.js';
import { Drafts } from './writing/drafts.js';
import { FastChunkMaker } from './writing/fast-chunks.js';
import { writeFile } from './writing/file.js';
import { gather } from './writing/gather.js';
import { noteTypes } from './writing/notices.js';
import { codecOf, loadPagePacker } from './writing/pack.js';
import { PageQueue } from './writing/page-queue.js';

/** The last value of the last piece may widen a column in all of them, so every table is drafted before any is written. */
export async function startDrafts(name: string, options: Options): Promise<Drafter> {
  const pages = new PageQueue(name, await loadPagePacker(options), options, await host().threads?.());
  const drafts = new Drafts(name, pages, options);
  const maker = (options.engine === 'plain' ? undefined : FastChunkMaker.start()) ?? new PlainChunkMaker();
  const told = new Set<Typing>();
  return {
    async add(table, events, piece) {
      const gathered = await gather({ table, piece, drafts, maker, options, events });
      // Only what describes the table is kept, since its reader's buffers would add up over thousands of pieces.
      const { file, format } = table;
      return async (sink) => {
        await pages.finish();
        const untold = gathered.columns.filter(({ typing }) => !told.has(typing) && told.add(typing));
        noteTypes(untold, { file, format }, events);
        if (gathered.columns.length > 0) await writeFile(gathered, drafts, sink, codecOf(options), events);
      };
    },
    close: () => drafts.close(),
  };
}

export async function write(table: Table, sink: Sink, options: Options, events: Events): Promise<void> {
  await writeDrafted(await startDrafts(table.file, options), table, sink, events);
}
