import type { Events } from '../../base/events.js';
import type { InputSpec } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import { openTable } from '../../engine/open.js';
import { createTable, defineTable, surveyTable } from '../../formats/sql/definition.js';

/** The `CREATE TABLE` that `--to sql` writes for an input, which it reads whole. */
export async function sqlReport(spec: InputSpec, given: Options, events: Events): Promise<string> {
  const options = { ...given, to: 'sql' } as const;
  const table = await openTable([spec], options, events);
  try {
    return createTable(defineTable(await surveyTable(table, options, events), options, events));
  } finally {
    await table.close();
  }
}
