// Lists a workbook's sheets, for the jobs that take each on its own.
import type { Events } from '../../base/events.js';
import type { TableSummary } from '../../base/format.js';
import type { InputSpec } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import { formatNamed } from '../registry.js';
import { detectFormat } from './detect-format.js';
import { openInput } from './open-input.js';

/** The sheets of a workbook; undefined for any other format. */
export async function listSheets(
  spec: InputSpec,
  options: Options,
  events: Events,
): Promise<readonly TableSummary[] | undefined> {
  const quiet = events.muted();
  const input = await openInput(spec, quiet);
  try {
    const from = await detectFormat(input, options);
    const { traits, reader } = formatNamed(from);
    if (!traits.includes('workbook') || !reader) return undefined;
    // These options take any sheet as it is, so that no fault in the first keeps the list from being made.
    const table = await (await reader()).read(input, { from, header: false, onError: 'skip' }, quiet);
    await table.close();
    return table.tables ?? [];
  } finally {
    await input.source.close();
  }
}
