// The fast twin of a `RecordBlock`'s sort. All the blocks of a thread share one kernel.
import wasm from '../kernel/built/sort-records.js';
import { countWork, Kernel } from '../kernel/kernel.js';

/** See kernel/assembly/sort-records.ts. */
interface SortExports {
  sortRecords(records: number, size: number, entries: number, sorted: number): number;
}

const [MOST_BYTES, MOST_RECORDS] = [8 * 1024 * 1024, 1024 * 1024];

function start() {
  const kernel = Kernel.start<SortExports>(wasm);
  return kernel
    ? { kernel, regions: [MOST_BYTES, 16 * MOST_RECORDS, MOST_BYTES].map((size) => kernel.reserve(size)) }
    : null;
}

/** Null once it is known that there is none. */
let running: ReturnType<typeof start> | undefined;

/** The records in order, valid until the next call; or undefined if they are left to the plain code. */
export function sortInKernel(records: Buffer, count: number): Buffer | undefined {
  if (running === undefined) running = start();
  if (!running || records.length > MOST_BYTES || count > MOST_RECORDS) return undefined;
  const [{ bytes, exports }, [input, entries, sorted]] = [running.kernel, running.regions];
  bytes.set(records, input);
  if (!exports.sortRecords(input, records.length, entries, sorted)) return undefined;
  countWork('sort-records', count);
  return bytes.subarray(sorted, sorted + records.length);
}
