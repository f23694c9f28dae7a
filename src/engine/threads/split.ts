import { availableParallelism } from 'node:os';
import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';
import type { CsvReader } from '../../formats/csv/reader.js';
import { WINDOW_SIZE } from '../../formats/csv/window.js';
import { Board, SLOT_SIZE } from './board.js';
import { Crew } from './crew.js';
import { Joiner } from './join.js';
import type { RowJob } from './process.js';
import type { Split } from './share.js';

/** Each thread takes some 20 MB, and one thread writes all the output, so more than these add little. */
const MOST_THREADS_BY_DEFAULT = 4;
const MOST_THREADS = 64;

/** Read in order first, to learn how much output a byte of input makes. */
const LEAD_IN = 128 * 1024;
const SMALLEST_SHARE = 64 * 1024;
/** With the end of its last record, it still fits whole windows. */
const LARGEST_SHARE = 2 * WINDOW_SIZE - 32 * 1024;
const OUTPUT_PER_SHARE = SLOT_SIZE / 3;

/** The options that a share's decoder goes by. Others may hold things that cannot be sent to a worker. */
function shareOptions({ fields, strict, maxRecordSize, quoteStyle }: Options): Options {
  return { fields, strict, maxRecordSize, quoteStyle };
}

/** Runs `job` on `batches` up to the decoder's `stop`, and returns the size of a share whose output suits a slot. */
async function leadIn(decoder: CsvDecoder, batches: AsyncIterable<Batch>, job: RowJob): Promise<number> {
  const before = decoder.position;
  let [rows, written] = [0, 0];
  for await (const batch of batches) {
    rows += batch.rowCount;
    written += await job.takeBatch(batch);
  }
  // `batches` may start with rows that were read before, as a sample.
  const after = decoder.position;
  const bytesPerRow = (after.byte - before.byte) / (after.row - before.row);
  const size = (OUTPUT_PER_SHARE * bytesPerRow * rows) / written || LARGEST_SHARE;
  return Math.round(Math.min(Math.max(size, SMALLEST_SHARE), LARGEST_SHARE));
}

/** Runs `job` on the rest of `batches`, with the file up to offset `end` split across threads. */
export async function runSplit(
  reader: CsvReader,
  end: number,
  batches: AsyncIterable<Batch>,
  job: RowJob,
  options: Options,
  events: Events,
): Promise<void> {
  const overrides = options.chunking;
  const { decoder, plan } = reader;
  const threads = Math.min(options.threads ?? Math.min(availableParallelism(), MOST_THREADS_BY_DEFAULT), MOST_THREADS);
  const finalStop = decoder.stop;
  const crew = new Crew(threads - 1, overrides?.workerFile);
  try {
    if (crew.size > 0) decoder.stop = Math.min(decoder.position.byte + (overrides?.shareSize ?? LEAD_IN), finalStop);
    const shareSize = await leadIn(decoder, batches, job);
    const joiner = new Joiner(reader, job, options, events);
    const start = decoder.position.byte;
    if (reader.file && start < end) {
      const slotCount = 2 * threads + 2;
      const split: Split = {
        fd: reader.file.handle,
        plan,
        options: shareOptions(options),
        columns: reader.columns,
        encoder: job.encoder,
        isJudged: events.brokenRow !== undefined,
        start,
        end,
        shareSize: overrides?.shareSize ?? shareSize,
        board: Board.allocate(slotCount),
        slotCount,
      };
      crew.start(split);
      await joiner.joinAll(split, crew);
    }
    await joiner.readUpTo(finalStop);
  } finally {
    crew.dismiss();
  }
}
