import type { Encoder } from '../base/format.js';
import type { Options } from '../base/options.js';
import type { CheckSettings } from './check.js';
import { createBatchCheck } from './checker.js';
import type { IntegerKey } from './keys/keys.js';

export interface ShareSettings {
  checks: CheckSettings;
  keys?: readonly IntegerKey[];
}

/**
 * Passes a chunk of a file if all is well with its rows, and puts out their keys. Rows with a fault go back to the
 * thread that knows their lines.
 */
export async function createEncoder({ checks, keys }: ShareSettings, options: Options): Promise<Encoder> {
  const check = await createBatchCheck(checks, options);
  const listKeys = keys && (await import('./keys/look-up.js')).keyLister(keys);
  return {
    encode(batch) {
      const output = check(batch).length > 0 ? undefined : listKeys ? listKeys(batch) : [];
      if (!output) throw new Error('left to the main thread');
      return output;
    },
  };
}
