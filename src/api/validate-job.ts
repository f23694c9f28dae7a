// What the command line needs to run `validate`.
import type { Events } from '../base/events.js';
import type { Sink } from '../base/io/sink.js';
import { hasTrait, outputFormatOfPath } from '../engine/registry.js';
import type { ValidTable } from '../validate/valid-rows.js';

export type { ValidationReport } from '../validate/report.js';
export { textReport } from '../validate/reports/text.js';
export { validateInputs } from '../validate/validate.js';

/**
 * Writes the rows that pass: delimited as the input was, unless `path`, the name of the file, asks for another format.
 * Without a `sink` it replaces that file itself.
 */
export async function writeValidRows(rows: ValidTable, events: Events, path = '', sink?: Sink): Promise<void> {
  const { writeTable, writeTableToFile } = await import('../engine/output/write.js');
  const { checkOutputName, packedSink, packingOfPath } = await import('../engine/output/file-name.js');
  const to = outputFormatOfPath(path);
  const table = (to && !hasTrait(to, 'untyped') && rows.asDeclared?.()) || rows;
  const options = { to, outDelimiter: to === 'csv' && table.delimiter !== '\t' ? table.delimiter : undefined };
  checkOutputName(path, {});
  if (!sink) return writeTableToFile(table, path, options, events);
  return writeTable(table, await packedSink(sink, packingOfPath(path), path, options), options, events);
}
