import { usageError } from '../errors.js';
import type { InputOptions } from '../options.js';

/** The options that a `--dialect` file stands for. */
export async function loadDialectFile(_path: string): Promise<InputOptions> {
  throw usageError('--dialect is not supported yet');
}
