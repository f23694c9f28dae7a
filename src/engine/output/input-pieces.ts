import { CsvjetError, usageError } from '../../base/errors.js';
import type { Events, Notice } from '../../base/events.js';
import { host } from '../../base/host.js';
import { type InputSpec, inputName, sourceAt } from '../../base/io/input.js';
import { seekable } from '../../base/io/spool.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { eachTable } from '../input/expand.js';
import { openInput } from '../input/open-input.js';
import { listSheets } from '../input/sheets.js';
import { openTable } from '../open.js';
import { MAX_PIECES, tooManyPieces } from './piece-names.js';
import type { Piece } from './row-pieces.js';

// Pieces that are each read on their own, as a run on that file or sheet alone would read them.

const EXTENSIONS = /(?<!^)(?:\.[^.]+)?\.(?:gz|zstd?|bz2|xz|zip)$|(?<!^)\.[^.]+$/i;

async function* pieceOf(name: string, spec: InputSpec, options: Options, events: Events): AsyncGenerator<Piece> {
  // Archives have been expanded already.
  const table = await openTable([spec], { ...options, member: undefined }, events);
  try {
    yield { name, table, events, input: spec };
  } finally {
    await table.close();
  }
}

/** Every table of every input, so that an archive needs no `--member`. */
async function allTables(specs: readonly InputSpec[], options: Options, events: Events): Promise<InputSpec[]> {
  const tables: InputSpec[][] = [];
  for (const spec of specs) tables.push(await eachTable(spec, options, events));
  return tables.flat();
}

/** A piece for each input file, named as that is, without its folder and extension. */
export async function* piecesByFile(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
): AsyncGenerator<Piece> {
  const tables = await allTables(specs, options, events);
  if (tables.length > MAX_PIECES) throw tooManyPieces(inputName(specs[0]), 'give fewer files at a time');
  for (const spec of tables) {
    const name = host().files.paths.basename(inputName(spec)).replace(EXTENSIONS, '');
    yield* pieceOf(name, spec, options, events);
  }
}

/** A spec that can be opened once for each sheet. A stream is spooled for that. */
async function repeatable(spec: InputSpec, events: Events): Promise<{ spec: InputSpec; close(): Promise<void> }> {
  if (!('opened' in spec)) return { spec, async close() {} };
  const input = await openInput(spec, events);
  const bytes = await seekable(input);
  return {
    spec: { name: spec.name, open: async () => sourceAt(bytes, 0) },
    async close() {
      bytes.close();
      await input.source.close();
    },
  };
}

/** All sheets have one file's name, so each gets its own notices, which say which sheet they are about. */
function sheetEvents(sheet: string, events: Events): Events {
  const notice = (told: Notice): void =>
    events.listeners.notice?.({ ...told, message: aboutSheet(sheet, told.message) });
  return events.with({ notice });
}

const aboutSheet = (sheet: string, message: string): string => `sheet ${quoted(sheet)}: ${message}`;

/** An error about an input, made to say which sheet it is about. */
export function inSheet(sheet: string, error: unknown): unknown {
  if (!(error instanceof CsvjetError) || error.code === 'io-error' || error.file === undefined) return error;
  return new CsvjetError(error.code, aboutSheet(sheet, error.message), { ...error, cause: error.cause });
}

/** A piece for each sheet of each workbook. Charts are no tables, and are passed over. */
export async function* piecesBySheet(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
): AsyncGenerator<Piece> {
  if (options.sheet !== undefined) throw usageError('--sheet and --split sheet contradict each other');
  let count = 0;
  for (const given of await allTables(specs, options, events)) {
    const { spec, close } = await repeatable(given, events);
    const file = inputName(spec);
    try {
      const sheets = await listSheets(spec, options, events);
      if (!sheets) {
        const hint = '--split file writes a table for each input';
        throw new CsvjetError('usage', '--split sheet needs workbooks, and this is none', { file, hint });
      }
      for (const { name = '', position } of sheets.filter(({ columns }) => columns !== 0)) {
        if (++count > MAX_PIECES) throw tooManyPieces(file, 'give fewer files at a time');
        const own = sheetEvents(name, events);
        try {
          for await (const piece of pieceOf(name, spec, { ...options, sheet: position }, own)) {
            yield { ...piece, input: undefined };
          }
        } catch (error) {
          throw inSheet(name, error);
        } finally {
          own.flush();
        }
      }
    } finally {
      await close();
    }
  }
}
