import { usageError } from '../../errors.js';
import type { FormatReader } from '../format.js';

export const read: FormatReader['read'] = () => Promise.reject(usageError('parquet input is not supported yet'));
