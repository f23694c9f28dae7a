import type { Encoder } from '../base/format.js';
import type { Options } from '../base/options.js';
import { type CheckSettings, createBatchCheck } from './checker.js';

/** Passes a share of a file if all is well with it. Rows with a fault go back to the thread that knows their lines. */
export async function createEncoder(settings: CheckSettings | undefined, options: Options): Promise<Encoder> {
  const check = settings && (await createBatchCheck(settings, options));
  return {
    encode(batch) {
      if (check && check(batch).length > 0) throw new Error('left to the main thread');
      return [];
    },
  };
}
