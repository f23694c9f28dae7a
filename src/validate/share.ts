import type { Context } from '../context.js';
import type { RowEncoder } from '../parallel/encoders.js';
import { type CheckSettings, createBatchCheck } from './checker.js';

/** Passes a share of a file if all is well with it. Rows with a fault go back to the thread that knows their lines. */
export async function createEncoder(settings: CheckSettings | undefined, context: Context): Promise<RowEncoder> {
  const check = settings && (await createBatchCheck(settings, context));
  return {
    encode(batch) {
      if (check && check(batch).length > 0) throw new Error('left to the main thread');
      return [];
    },
  };
}
