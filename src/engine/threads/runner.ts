import { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Cursor } from '../../formats/csv/cursor.js';
import { CsvDecoder } from '../../formats/csv/decoder.js';
import type { CsvPlan } from '../../formats/csv/plan.js';
import { DefaultPolicy, type Verdict } from '../../formats/csv/row-policy.js';
import { readAt } from '../../node/file-source.js';
import { Board } from './board.js';
import { loadEncoder, type RowEncoder } from './encoders.js';
import { guessRecordStart } from './guess.js';
import { type ShareResult, type Split, shareBounds } from './share.js';

const PROBE_SIZE = 16 * 1024;

/** How far past its share a thread reads for the end of a record: first a little, then at most this much. */
const [LEAST_OVERRUN, MOST_OVERRUN] = [8 * 1024, 1024 * 1024];

/** Ends a share at something that only the thread with the true position may deal with. */
function leave(): never {
  throw new Error('left to the main thread');
}

/** Keeps what the default rules keep, unless the run has a judge of its own, and leaves the rest. */
class SharePolicy extends DefaultPolicy {
  constructor(
    plan: CsvPlan,
    options: Options,
    events: Events,
    private readonly isJudged: boolean,
  ) {
    super(plan, options, events);
  }

  override judge(cursor: Cursor): Verdict {
    const { width, bareQuoteAt, fault } = cursor.record;
    const { header, layout } = this.plan;
    const isRegular = !fault && bareQuoteAt < 0 && width === header.length + layout.spareColumns;
    return this.isJudged && !isRegular ? leave() : super.judge(cursor);
  }

  protected override refuse(): Verdict {
    return leave();
  }
}

/** Works on shares without knowing where they truly start. The main thread and each worker have one. */
export class ShareRunner {
  readonly board: Board;
  private readonly decoder: CsvDecoder;
  private readonly probe = Buffer.allocUnsafe(PROBE_SIZE);

  private constructor(
    private readonly split: Split,
    private readonly events: Events,
    private readonly encoder: RowEncoder,
  ) {
    const { plan, options, columns, isJudged } = split;
    this.board = new Board(split.board, split.slotCount);
    this.decoder = new CsvDecoder(plan, options, events, new SharePolicy(plan, options, events, isJudged));
    this.decoder.select(columns);
    encoder.follow?.(this.decoder);
  }

  static async create(split: Split): Promise<ShareRunner> {
    const [options, events] = [split.options, new Events({ notice: leave })];
    return new ShareRunner(split, events, await loadEncoder(split.encoder, options, events));
  }

  /** Encodes as much of a share as goes well into its slot. */
  run(share: number): ShareResult {
    const { from, to } = shareBounds(this.split, share);
    const passed = { byte: from, line: 0, row: 0 };
    const result: ShareResult = { share, start: from, passed, size: 0, tally: [], hasMetNonAscii: false };
    try {
      if (share > 0) result.start = passed.byte = this.guessStart(from);
      this.encode(result, to);
    } catch {
      // The main thread goes on from where `result` ends, and meets the same thing with its true place.
    }
    this.events.reset();
    return result;
  }

  private guessStart(from: number): number {
    const { fd, plan } = this.split;
    const probe = this.probe.subarray(0, readAt(fd, plan.file, this.probe, from - 1));
    return from - 1 + guessRecordStart(probe, plan.layout.dialect);
  }

  /** Moves `result` on after each batch, so that it holds whatever happens in the next. */
  private encode(result: ShareResult, stop: number): void {
    const { decoder, encoder, split } = this;
    const slot = this.board.slot(result.share);
    let [position, size] = [result.start, 0];
    decoder.restart(result.passed);
    decoder.stop = stop;
    while (!decoder.isDone) {
      const batch = decoder.next();
      if (batch) {
        for (const bytes of encoder.encode(batch)) {
          if (size + bytes.length > slot.length) return;
          // `fill` is a plain memcpy; `set` copies into shared memory word by word, or byte by byte if unaligned.
          if (bytes.length > 0) slot.fill(bytes, size, size + bytes.length);
          size += bytes.length;
        }
        const { hasMetNonAscii } = decoder;
        Object.assign(result, { passed: decoder.position, size, tally: this.events.tally(), hasMetNonAscii });
      } else if (!decoder.isDone) {
        if (position > stop + MOST_OVERRUN) return;
        const space = decoder.space(Math.abs(stop - position) + LEAST_OVERRUN);
        const count = readAt(split.fd, split.plan.file, space, position);
        position += count;
        decoder.commit(count);
      }
    }
  }
}
