import { CsvjetError } from '../base/errors.js';

/** The error for compressed data that cannot be trusted. `fault` completes "the gzip data …". */
export function damagedArchive(file: string, compression: string, fault: string, cause?: unknown): CsvjetError {
  return new CsvjetError('source-error', `the ${compression} data ${fault}`, {
    file,
    cause,
    hint: 'the file is damaged or incomplete: copy or download it again',
  });
}

export const TRUNCATED = 'is truncated: it ends unexpectedly';
export const TRAILING_BYTES = 'is followed by bytes that are not part of it';
