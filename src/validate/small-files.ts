import { type Decoder, decodeAll } from '../base/decoder.js';
import { CsvjetError, isDataFault } from '../base/errors.js';
import { yieldToEventLoop } from '../base/event-loop.js';
import { Events } from '../base/events.js';
import type { FormatDecoder, SourceTable } from '../base/format.js';
import { host } from '../base/host.js';
import { Lookahead } from '../base/io/lookahead.js';
import type { Options } from '../base/options.js';
import { openSource } from '../engine/input/sources.js';
import { formatNamed, hasTrait } from '../engine/registry.js';
import { countWork } from '../kernel/kernel.js';
import type { BatchCheck } from './checker.js';
import type { FileSettings } from './file.js';
import { findMarkers } from './lines.js';
import { refuseNonData } from './not-data.js';
import type { Part } from './resource.js';
import { planTable, type TablePlan } from './table-plan.js';

const LARGEST = 64 * 1024;
/** It gives up on a run once this many more files have been doubted than passed. */
const PATIENCE = 8;
const NOTHING = { read: () => 0, close() {} };

/** What the files that are laid out alike share. */
interface Shared {
  layout: string;
  decoder: Decoder;
  plan: TablePlan;
  check: BatchCheck;
}

/**
 * Passes small delimited files in which nothing at all is found. Setting up a file costs far more than its rows do, so
 * files that detection finds alike share one decoder and one plan. Like the kernel, it never fails a file: any that it
 * doubts is left to `FileValidation`.
 */
export class SmallFiles {
  private events: Events;
  private shared?: Shared;
  private isDoubted = false;
  private credit = PATIENCE;

  constructor(
    private readonly settings: Pick<FileSettings, 'planner' | 'rules' | 'checkFor'>,
    private readonly listeners: Events,
  ) {
    this.events = this.startAfresh();
  }

  /** After a doubt, the decoder may have stopped in the middle of anything, and a notice would not be told twice. */
  private startAfresh(): Events {
    this.shared = undefined;
    this.isDoubted = false;
    const doubt = (): void => {
      this.isDoubted = true;
    };
    return new Events({ notice: doubt, brokenRow: doubt, badRow: doubt });
  }

  /** The number of rows of a file that has no error and no warning; undefined for any other, and for a doubt. */
  async passes(part: Part, options: Options): Promise<number | undefined> {
    const spec = part.open();
    if (this.credit <= 0 || !('path' in spec) || part.isStream || !/\.[ct]sv$/i.test(spec.path)) return undefined;
    const { path } = spec;
    const { files } = host();
    if ((part.size ?? files.status(path)?.size ?? Infinity) > LARGEST) return undefined;
    await yieldToEventLoop();
    this.listeners.signal?.throwIfAborted();
    const bytes = files.read(path);
    const rows = await this.countRows(path, bytes, options).catch(unlessFault);
    this.events.flush();
    if (rows === undefined || this.isDoubted) {
      this.credit--;
      this.events = this.startAfresh();
      return undefined;
    }
    this.credit++;
    this.listeners.progress?.(bytes.length);
    countWork('small-files', rows);
    return rows;
  }

  private async countRows(name: string, bytes: Buffer, options: Options): Promise<number | undefined> {
    refuseNonData({ bytes, isWhole: true }, name, options);
    if (findMarkers(bytes).length > 0) return undefined;
    const source = new Lookahead(NOTHING);
    source.unread(bytes);
    source.ended = true;
    const { table } = await openSource({ name, opened: { name, source, size: bytes.length } }, options, this.events);
    const { decoding, header, format, ragged } = table;
    if (!decoding || this.isDoubted || header.length === 0 || ragged || !hasTrait(format, 'delimited'))
      return undefined;
    const { decoder, plan, check } = await this.sharedBy(table, decoding.settings, options);
    if (plan.labelFaults.length > 0 || plan.warnings) return undefined;
    plan.keys?.forget?.();
    decoder.restart(decoding.start);
    let rows = 0;
    for await (const batch of decodeAll(decoder, decoding.text.source)) {
      if (check(batch).length > 0 || plan.keys?.check(batch, 0, batch.rowCount).length) return undefined;
      rows += batch.rowCount;
    }
    return rows;
  }

  private async sharedBy(table: SourceTable, settings: unknown, options: Options): Promise<Shared> {
    const layout = JSON.stringify([table.format, { ...(settings as object), file: undefined }]);
    if (this.shared?.layout === layout) return this.shared;
    const { planner, rules, checkFor } = this.settings;
    const plan = await planTable(table, planner, rules, options);
    const format = (await formatNamed(table.format).decoder?.()) as FormatDecoder;
    this.shared?.decoder.release?.();
    const decoder = format.createDecoder(settings as never, options, this.events);
    // Enough to start the scanner, which no one of the files would.
    decoder.expectedBytes = LARGEST;
    decoder.select(plan.columns);
    this.shared = { layout, decoder, plan, check: await checkFor(plan.settings) };
    return this.shared;
  }
}

function unlessFault(error: unknown): undefined {
  if (error instanceof CsvjetError && isDataFault(error)) return undefined;
  throw error;
}
