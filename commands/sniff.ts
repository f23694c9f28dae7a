import { usageError } from '../src/errors.js';
import type { Command } from './command.js';

export const sniff: Command = {
  name: 'sniff',
  summary: 'not supported yet',
  description: 'Not supported yet.',
  examples: [],
  operands: [],
  groups: [],
  run: () => Promise.reject(usageError('sniff is not supported yet')),
};
