import type { Events } from '../../base/events.js';
import type { Drafter } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import type { Table } from '../../base/table/table.js';

/** Writes a table as the only piece of a drafter, and closes the drafter. */
export async function writeDrafted(drafter: Drafter, table: Table, sink: Sink, events: Events): Promise<void> {
  try {
    await (await drafter.add(table, events))(sink);
  } finally {
    drafter.close();
  }
}
