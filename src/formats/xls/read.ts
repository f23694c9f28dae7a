import { usageError } from '../../base/errors.js';

export async function read(): Promise<never> {
  throw usageError('csvjet cannot read xls yet');
}
