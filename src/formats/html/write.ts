import { usageError } from '../../errors.js';
import type { FormatWriter } from '../format.js';

export const write: FormatWriter['write'] = () => Promise.reject(usageError('html output is not supported yet'));
