// Carries out `--split` and `--split-by`, which write one table as many files.
import { usageError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import type { Drafter, FormatWriter } from '../../base/format.js';
import { host } from '../../base/host.js';
import type { OutputFile } from '../../base/io/file-system.js';
import type { InputSpec } from '../../base/io/input.js';
import type { Sink } from '../../base/io/sink.js';
import { byHost, option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Table, TableShape } from '../../base/table/table.js';
import { shellWord } from '../../base/text.js';
import { openTable } from '../open.js';
import { noteIdleOptions } from '../options/idle.js';
import { formatNamed, hasTrait } from '../registry.js';
import { checkInPlace } from './in-place.js';
import { inSheet, piecesByInput } from './input-pieces.js';
import { PiecePaths, PLACEHOLDER, partitionKey } from './piece-names.js';
import { type FileContent, noteEmptying, replaceFile, stageFile } from './replace.js';
import { type Piece, piecesByValue, piecesOfSize } from './row-pieces.js';
import { noteDatasetFaults, noteStalePieces } from './split-notices.js';
import { writerFor, writeTable } from './write.js';

/** A run from inputs to a path. */
export interface FileJob {
  specs: readonly InputSpec[];
  /** The inputs that are files, by their identities, and whether each was found in a folder. */
  inputs: ReadonlyMap<string, { isInFolder: boolean }>;
  path: string;
  options: Options;
  events: Events;
  /** The options to write a table with, where they depend on it. */
  settle(table: Table, options: Options): Options;
}

async function* piecesOf({ specs, path, options, events }: FileJob): AsyncGenerator<Piece> {
  const { split, splitBy = '' } = options;
  if (typeof split === 'string') return yield* piecesByInput(specs, options, events);
  const table = await openTable(specs, options, events);
  try {
    yield* split === undefined
      ? piecesByValue(table, splitBy, partitionKey(path) !== undefined, options)
      : piecesOfSize(table, split, options);
  } finally {
    await table.close();
  }
}

/** What the writer of a format with sheets exports besides. It reads each table whole before it asks for the next. */
interface SheetWriter {
  writeTables(tables: AsyncIterable<Piece>, sink: Sink, options: Options, events: Events): Promise<void>;
}

const unsplit = (options: Options): Options => ({ ...options, split: undefined, splitBy: undefined });

/** Writes one workbook with a sheet for each piece. */
async function writeSheets(job: FileJob): Promise<void> {
  const { path, options, events } = job;
  const format = formatNamed(options.to ?? 'csv');
  const { writeTables }: Partial<FormatWriter & SheetWriter> = (await format.writer?.()) ?? {};
  if (!writeTables) {
    const isFolder = /[/\\]$/.test(path) || host().files.status(path)?.kind === 'folder';
    const example = isFolder
      ? `${path.replace(/[/\\]$/, '')}/${PLACEHOLDER}${format.extensions[0] ?? ''}`
      : path.replace(/(\.[^/\\]*)?$/, `-${PLACEHOLDER}$1`);
    throw usageError(
      `several outputs need ${PLACEHOLDER} in their name`,
      `${byHost(`--output ${shellWord(example)}`, `a path such as ${example}`)}, or an .xlsx file`,
    );
  }
  if (options.outSheet !== undefined)
    throw usageError(`${option('outSheet')} names one sheet, but each piece names its own`);
  noteIdleOptions('output', [format.name], options, events);
  async function write(sink: Sink): Promise<void> {
    await writeTables?.(piecesOf(job), sink, unsplit(options), events);
    await sink.end();
  }
  await replaceFile(path, write, options);
}

/** The files of a split. None is replaced until all have been written. */
class PieceFiles {
  private readonly paths: PiecePaths;
  /** The path of each piece, by the identity of its file. */
  private readonly taken = new Map<string, string>();
  private readonly staged: OutputFile[] = [];
  private readonly folderRemovers: (() => void)[] = [];
  private readonly isDataset: boolean;
  /** That of the first piece, and the names of all that have one. */
  private shape?: TableShape;
  private readonly names: string[] = [];
  private drafter?: Drafter;
  /** What is left to do for the pieces that have been drafted. */
  private readonly drafted: (() => Promise<void>)[] = [];

  constructor(private readonly job: FileJob) {
    this.isDataset = hasTrait(job.options.to ?? 'csv', 'columnar');
    this.paths = new PiecePaths(job.path, this.isDataset, job.events);
  }

  async add(piece: Piece): Promise<void> {
    const { files } = host();
    const { job, taken } = this;
    const { table, events = job.events } = piece;
    const path = this.paths.add(piece.name, table.file, piece.isNull);
    this.shape ??= table;
    if (!piece.isNull) this.names.push(piece.name);
    const id = files.identity(path) ?? path;
    await this.checkFree(path, id, piece);
    this.folderRemovers.unshift(files.makeFolder(files.paths.dirname(path)));
    const { ignore = [] } = events.listeners;
    const once = taken.size === 0 ? events : events.with({ ignore: [...ignore, 'idle-option'] });
    taken.set(id, path);
    noteEmptying(table, path, events);
    const options = unsplit(job.settle(table, job.options));
    const [, { startDrafts }] = await writerFor(table, options, once);
    this.drafter ??= await startDrafts?.(table.file, options);
    if (!this.drafter) return this.stage(path, (sink) => writeTable(table, sink, options, once), options);
    this.putOff(path, await this.drafter.add(table, events, piece.name), options, events);
  }

  async commit(): Promise<void> {
    for (const finish of this.drafted) await finish();
    this.job.events.flush();
    this.noteOddities();
    // After the first, no signal may leave some files new and others old.
    for (const [at, file] of this.staged.entries()) await file.commit({ atOnce: at > 0 });
  }

  close(): void {
    this.drafter?.close();
    for (const file of this.staged) file.abort();
    for (const remove of this.folderRemovers) remove();
  }

  private async stage(path: string, write: FileContent, options: Options): Promise<void> {
    // The template picks the compression, as it does the format: a value that ends in `.gz` is only a name.
    this.staged.push(await stageFile(path, write, options, this.job.path));
  }

  /** It is a method of its own so that what waits does not hold on to the piece's table. */
  private putOff(path: string, write: FileContent, options: Options, events: Events): void {
    this.drafted.push(async () => {
      await this.stage(path, (sink) => write(sink).then(() => sink.end()), options);
      if (events !== this.job.events) events.flush();
    });
  }

  /** Only the piece of a whole file may replace that file. */
  private async checkFree(path: string, id: string, { input }: Piece): Promise<void> {
    const { inputs, options, events } = this.job;
    const other = this.taken.get(id);
    if (other !== undefined) throw usageError(`the outputs ${other} and ${path} are the same file`);
    if (!inputs.has(id)) return;
    if (input && 'path' in input && host().files.identity(input.path) === id)
      return checkInPlace(path, options, events);
    throw usageError(`a piece would replace the input ${path}`, 'write the pieces to a folder of their own');
  }

  private noteOddities(): void {
    const { path, inputs, options, events } = this.job;
    if (!this.shape) events.tell({ code: 'no-pieces', message: 'there are no rows, so no file is written' });
    else if (this.isDataset) noteDatasetFaults(path, this.shape, this.names, events);
    const kindOf = (file: string) => {
      const id = host().files.identity(file);
      return this.taken.has(id ?? '') ? 'piece' : id === undefined || inputs.has(id) ? 'other' : 'stale';
    };
    noteStalePieces(path, kindOf, options, events);
  }
}

async function writeFiles(job: FileJob): Promise<void> {
  const files = new PieceFiles(job);
  try {
    for await (const piece of piecesOf(job)) {
      await files.add(piece).catch((error) => {
        throw job.options.split === 'sheet' ? inSheet(piece.name, error) : error;
      });
    }
    await files.commit();
  } finally {
    files.close();
  }
}

/** Writes a table for each piece that `split` or `splitBy` makes. */
export function writePieces(job: FileJob): Promise<void> {
  return job.path.includes(PLACEHOLDER) ? writeFiles(job) : writeSheets(job);
}
