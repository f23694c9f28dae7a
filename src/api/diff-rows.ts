// The HTML report of `diff` gives each row the number that a spreadsheet shows, which a comparison does not keep track of.
import type { Events } from '../base/events.js';
import { host } from '../base/host.js';
import type { InputSpec } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import type { RowNumbers } from '../reports/diff-html.js';
import type { DiffSummary } from '../reports/diff-summary.js';
import { hasSepLine, type SheetRows, sheetRowsOf } from '../validate/sheet-rows.js';
import { openRows } from '../validate/source.js';

/** Reads a file again, as far as `lastLine`. Undefined for a pipe, and for a format that no spreadsheet opens. */
async function readSheetRows(spec: InputSpec, lastLine: number, options: Options, events: Events) {
  if (lastLine === 0 || !('path' in spec) || host().files.status(spec.path)?.kind !== 'file') return undefined;
  const reading = { ...options, where: undefined, rename: undefined, threads: 1 };
  let hidesLine = false;
  const table = await openRows(spec, reading, events.muted(), ({ bytes }) => {
    hidesLine = hasSepLine(bytes);
  });
  try {
    const rows: SheetRows | undefined = sheetRowsOf(table, hidesLine);
    for await (const batch of rows ? table.read({ columns: [0] }) : []) {
      rows?.add(batch);
      if ((batch.origins.line(batch.rowCount - 1) ?? 0) >= lastLine) break;
    }
    return rows;
  } finally {
    await table.close();
  }
}

export async function findRowNumbers(
  [oldSpec, newSpec]: readonly InputSpec[],
  { examples }: DiffSummary,
  options: Options,
  events: Events,
): Promise<RowNumbers> {
  const lastRemoved = Math.max(0, ...examples.map(({ newLine, oldLine = 0 }) => (newLine ? 0 : oldLine)));
  const lastNew = Math.max(0, ...examples.map(({ newLine = 0 }) => newLine));
  return {
    old: await readSheetRows(oldSpec, lastRemoved, options, events),
    new: await readSheetRows(newSpec, lastNew, options, events),
  };
}
