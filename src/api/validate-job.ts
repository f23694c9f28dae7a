// What the command line needs to run `validate`.
import type { Events } from '../base/events.js';
import type { Sink } from '../base/io/sink.js';
import type { Table } from '../base/table/table.js';
import { formatOfPath } from '../engine/registry.js';

export type { FileReport, Finding, ValidationReport } from '../validate/report.js';
export { unlisted, verdict, warningText } from '../validate/reports/entries.js';
export { validateInputs } from '../validate/validate.js';

/** Writes the rows that pass: delimited as the input was, unless the name of the file asks for another format. */
export async function writeValidRows(table: Table, target: string | Sink, events: Events): Promise<void> {
  const { writeTable, writeTableToFile } = await import('../engine/output/write.js');
  if (typeof target !== 'string') return writeTable(table, target, {}, events);
  const keepsDelimiter = formatOfPath(target)?.name === 'csv' && table.delimiter !== '\t';
  return writeTableToFile(table, target, { outDelimiter: keepsDelimiter ? table.delimiter : undefined }, events);
}
