// Moves an input's bytes into its decoder.
import type { Decoder, Position } from '../../base/decoder.js';
import type { Events } from '../../base/events.js';
import type { Decoding } from '../../base/format.js';
import { type Input, type SeekableFile, sourceAt, watched } from '../../base/io/input.js';
import type { ByteSource } from '../../base/io/source.js';
import type { TextInput } from '../../base/io/text.js';
import type { Batch } from '../../base/table/batch.js';

const BYPASS_AFTER = 1024 * 1024;

/** How far a read goes past the decoder's `stop`, for the end of the last record. */
const PAST_STOP = 32 * 1024;

/** Feeds a decoder from an input, at the true position. In a file, it can also seek. */
export class TextReader {
  readonly text: TextInput;
  readonly start: Position;
  private source: ByteSource;
  /** The file itself, while it stands in for `source`. */
  private bypass?: ByteSource;
  private mayBypass = true;

  constructor(
    readonly decoder: Decoder,
    readonly input: Input,
    { text, start }: Decoding,
    private readonly events: Events,
  ) {
    [this.text, this.start, this.source] = [text, start, text.source];
    decoder.expectedBytes = Math.max(text.source.bytes.length, input.file?.size ?? 0);
    text.parser = decoder;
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

  /** Gives the decoder more input. The last batch is then no longer valid. */
  async fill(): Promise<void> {
    const { decoder } = this;
    this.chooseSource();
    const wanted = Math.max(decoder.stop - decoder.position.byte, decoder.unread.length) + PAST_STOP;
    decoder.commit(await (this.bypass ?? this.source).read(decoder.space(wanted)));
  }

  /** The decoder's rows as they are, up to the end or its `stop`. */
  async *batches(): AsyncGenerator<Batch> {
    const { decoder } = this;
    while (!decoder.isDone) {
      const batch = decoder.next();
      if (batch) yield batch;
      else if (!decoder.isDone) await this.fill();
    }
  }

  /**
   * While the encoding is open, the text checks each byte for the first beyond ASCII. The decoder sees that byte
   * anyway, so a long file is read directly until it does, and then again through the text from that row on.
   */
  private chooseSource(): void {
    const { decoder, file } = this;
    if (this.bypass && decoder.hasMetNonAscii) {
      this.mayBypass = false;
      this.seek(decoder.position);
    } else if (!this.bypass && this.mayBypass && file && !this.text.isSettled && decoder.isSplittable) {
      const start = decoder.position.byte + decoder.unread.length;
      if (start - this.start.byte < BYPASS_AFTER) return;
      this.bypass = watched(sourceAt(file, start), this.events);
      decoder.needsAscii = true;
    }
  }
}
