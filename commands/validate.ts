import { usageError } from '../src/errors.js';
import type { Command } from './command.js';

export const validate: Command = {
  name: 'validate',
  summary: 'not supported yet',
  description: 'Not supported yet.',
  examples: [],
  operands: [],
  groups: [],
  run: () => Promise.reject(usageError('validate is not supported yet')),
};
