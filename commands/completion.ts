import { usageError } from '../src/errors.js';
import type { Command } from './command.js';

export const completion: Command = {
  name: 'completion',
  summary: 'not supported yet',
  description: 'Not supported yet.',
  examples: [],
  operands: [],
  groups: [],
  run: () => Promise.reject(usageError('completion is not supported yet')),
};
