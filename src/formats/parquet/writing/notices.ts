import type { Events } from '../../../base/events.js';
import { option } from '../../../base/mention.js';
import { Batch, numberedOrigins } from '../../../base/table/batch.js';
import type { Table } from '../../../base/table/table.js';
import { quoted } from '../../../base/text.js';
import type { Typer } from '../../../values/typer.js';
import type { Nesting } from '../nesting.js';
import type { GroupCells } from './cells.js';
import type { Column } from './column.js';

/** Reports the cells of a group that are the first in their columns to break the rule, in the order of the rows. */
export function noteMisfits(misfits: [row: number, column: number][], cells: GroupCells, typer: Typer): void {
  if (misfits.length === 0) return;
  const [[row, column]] = misfits.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const { file, line } = cells.places.place(row);
  const offsets = Uint32Array.from({ length: column + 2 }, (_, cell) => cells.start(row, cell));
  const origins = numberedOrigins(file, 1, line === undefined ? undefined : [line]);
  const batch = new Batch({ bytes: cells.bytes, offsets, rowCount: 1, width: column + 1, origins });
  typer.noteMisfits(batch, 0, column, misfits.length);
}

/** What a column loses of the type that a Parquet source gave it. Completes "column NAME …". */
function recastOf({ typing: { type, shape, keptShape }, path }: Column, format: string): string | undefined {
  const nesting = type?.nested as Nesting | undefined;
  if (type?.recast) return `has ${type.recast}`;
  if (nesting?.shape && !keptShape) return 'is written as JSON: a value does not fit the type that its source states';
  const isMoved = nesting?.structs && path.length === 1 && path[0].includes('.');
  if (isMoved) return 'is written outside its struct, whose name is taken';
  if (format !== 'parquet' || type?.stored || nesting) return undefined;
  const cause = 'the inputs differ in their columns, or an option has set its type';
  if (shape.name === 'json') return `is written as JSON: ${cause}`;
  return path[0].includes('.') ? `is written outside any struct: ${cause}` : undefined;
}

/** Reports the columns whose type does not give back just what went in. */
export function noteTypes(columns: readonly Column[], table: Pick<Table, 'file' | 'format'>, events: Events): void {
  for (const column of columns) {
    const name = (): string => `column ${quoted(column.path.join('.'))}`;
    const [{ notice }, recast] = [column.typing.survey.verdict(), recastOf(column, table.format)];
    if (recast) events.count('recast-column', table.file, () => ({ message: `${name()} ${recast}` }));
    if (!notice) continue;
    events.count(notice.code, table.file, () => ({
      message: `${name()} is written ${notice.message}`,
      hint: `${option('types', [['NAME', 'string']])} asks for text, as it is written`,
    }));
  }
}
