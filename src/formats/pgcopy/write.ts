import { usageError } from '../../base/errors.js';

export async function write(): Promise<never> {
  throw usageError('csvjet cannot write pgcopy yet');
}
