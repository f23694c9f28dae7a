// Runs the first plan of a run with `--pivot`, and offers the result as the input of the second.
import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import { DEFAULT_MEMORY } from '../../base/memory.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { project } from '../../base/table/project.js';
import type { Table } from '../../base/table/table.js';
import { Pivot } from '../../steps/group/pivot.js';
import type { SecondInput } from '../../steps/step.js';
import type { OpenSource, Source } from '../input/sources.js';
import { pivotedShape } from '../plan/pivot.js';

/** Reads and closes `groups`. */
export async function pivotedSource(groups: Table & SecondInput, options: Options, events: Events): Promise<Source> {
  const pivot = new Pivot(groups, options.memory ?? DEFAULT_MEMORY);
  try {
    for await (const batch of groups.read()) pivot.add(batch);
  } catch (error) {
    pivot.close();
    throw error;
  } finally {
    await groups.close();
  }
  async function* batches(): AsyncGenerator<Batch> {
    for (const batch of pivot.finish(events)) {
      if (batch) yield batch;
      else await yieldToEventLoop();
    }
  }
  const shape = pivotedShape(pivot, groups, groups.meaningOf);
  const table: SourceTable = {
    ...shape,
    read: (request) => project(batches(), request?.columns),
    close: async () => pivot.close(),
  };
  return { shape, isDecoded: false, open: async () => ({ table }) as OpenSource, close: table.close };
}
