import type { Events } from '../../base/events.js';
import type { Input, SeekableFile } from '../../base/io/input.js';
import { sourceAt, watched } from '../../base/io/input.js';
import type { Lookahead } from '../../base/io/lookahead.js';
import { takeSample } from '../../base/io/sample.js';
import type { ByteSource } from '../../base/io/source.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { ReadRequest } from '../../base/table/table.js';
import type { TextInput } from '../../encoding/decode.js';
import type { CsvDecoder } from './decoder.js';
import type { Detection } from './detect/layout.js';
import { type CsvOrigin, createDecoder, type Opening, planTable } from './open.js';
import type { CsvPlan, Position } from './plan.js';

const BYPASS_AFTER = 1024 * 1024;

/** How far a read goes past the decoder's `stop`, for the end of the last record. */
const PAST_STOP = 32 * 1024;

/** Feeds a decoder from an input. Reads may follow one another: each goes on where the last one stopped. */
export class CsvReader {
  readonly plan: CsvPlan;
  readonly detection: Detection;
  /** The columns of the latest `read`. */
  columns?: readonly number[];
  /** Its `position` is the reader's, and its `stop` ends a read, also one that is under way, at an offset. */
  readonly decoder: CsvDecoder;
  /** The file itself, while it stands in for `source`. */
  private bypass?: ByteSource;
  private mayBypass = true;

  private constructor(
    readonly input: Input,
    readonly text: TextInput,
    private source: Lookahead,
    opening: Opening,
    readonly options: Options,
    readonly events: Events,
  ) {
    ({ plan: this.plan, detection: this.detection } = opening);
    this.decoder = createDecoder(this.plan, options, events);
    this.decoder.expectedBytes = source.bytes.length;
    text.parser = this.decoder;
  }

  /** Detects the layout of the table that starts at `origin`, where `source` stands, and reads its header. */
  static async open(
    input: Input,
    text: TextInput,
    source: Lookahead,
    origin: CsvOrigin,
    options: Options,
    events: Events,
  ): Promise<CsvReader> {
    let sample = await takeSample(source, options);
    for (;;) {
      const opening = planTable(sample, origin, options, events);
      if (opening) {
        source.skip(opening.plan.start.byte - origin.byte);
        return new CsvReader(input, text, source, opening, options, events);
      }
      await source.fill(sample.bytes.length + 1);
      sample = await takeSample(source, options, 2 * sample.bytes.length);
    }
  }

  /** The file, if positions are offsets in it, so that `seek` works. */
  get file(): SeekableFile | undefined {
    return this.text.isVerbatim ? this.input.file : undefined;
  }

  /** Goes to the record at `position` of `file`. See `TextInput.resume` for `passedNonAscii`. */
  seek(position: Position, passedNonAscii = false): void {
    this.source = this.text.resume(position.byte, passedNonAscii);
    this.bypass = undefined;
    this.decoder.needsAscii = false;
    this.decoder.restart(position);
  }

  /** While muted, rows are judged as ever, but have no notices and do not reach the rejects. */
  mute(isMuted: boolean): void {
    this.decoder.reportTo(isMuted ? this.events.muted() : this.events);
  }

  /** What follows the rows that have been read. The reader is not used again. */
  remainder(): Lookahead {
    this.source.unread(this.decoder.unread);
    return this.source;
  }

  /** Reads rows up to the end or the decoder's `stop`, and exactly `limit` at most. */
  read({ columns, limit = Infinity }: ReadRequest = {}): AsyncGenerator<Batch> {
    this.columns = columns;
    this.decoder.select(columns);
    this.decoder.limit = limit;
    return this.batches();
  }

  private async *batches(): AsyncGenerator<Batch> {
    const { decoder } = this;
    while (!decoder.isDone) {
      const batch = decoder.next();
      if (batch) yield batch;
      else if (!decoder.isDone) {
        this.chooseSource();
        const wanted = Math.max(decoder.stop - decoder.position.byte, decoder.unreadSize) + PAST_STOP;
        decoder.commit(await (this.bypass ?? this.source).read(decoder.space(wanted)));
      }
    }
  }

  /**
   * While the encoding is open, the text checks each byte for the first beyond ASCII. The decoder sees that byte
   * anyway, so a long file is read directly until it does, and then again through the text from that row on.
   */
  private chooseSource(): void {
    const { decoder, file, events } = this;
    if (this.bypass && decoder.hasMetNonAscii) {
      this.mayBypass = false;
      this.seek(decoder.position);
    } else if (!this.bypass && this.mayBypass && file && !this.text.isSettled && decoder.isSplittable) {
      const start = decoder.position.byte + decoder.unreadSize;
      if (start - this.plan.start.byte < BYPASS_AFTER) return;
      this.bypass = watched(sourceAt(file, start), events);
      decoder.needsAscii = true;
    }
  }
}
