// Guards a run whose output replaces its input.
import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import { plural } from '../../base/text.js';
import { archiveKind } from '../../compression/compression.js';
import { Archive } from '../input/archive.js';
import { openStream } from '../input/open-input.js';
import { listSheets } from '../input/sheets.js';
import { isLitter } from '../input/table-files.js';

const hint = 'write to a new file';

/** The number of files in a plain archive, or 0 for any other input. */
async function memberCount(path: string, events: Events): Promise<number> {
  const input = await openStream({ path }, events);
  try {
    if (!(await archiveKind(input.source))) return 0;
    const archive = await Archive.open(input, events);
    await archive.close();
    return archive.document ? 0 : [...archive.files.keys()].filter((name) => !isLitter(name)).length;
  } finally {
    await input.source.close();
  }
}

/** Refuses to replace an input of which only a part is written back: one sheet of several, or one member. */
export async function checkInPlace(path: string, options: Options, events: Events): Promise<void> {
  const others = (await memberCount(path, events.muted())) - 1;
  if (others > 0)
    throw usageError(`writing ${path} onto itself would lose ${plural(others, 'other file')} in it`, hint);
  const sheets = (await listSheets({ path }, options, events)) ?? [];
  const keepsAll = options.split === 'sheet' && sheets.every(({ columns }) => columns !== 0);
  if (sheets.length <= 1 || keepsAll) return;
  throw usageError(`writing ${path} onto itself would lose ${plural(sheets.length - 1, 'other sheet')}`, hint);
}
