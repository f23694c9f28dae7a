import type { Command } from './command.js';
import { completion } from './completion.js';
import { convert } from './convert.js';
import { head } from './head.js';
import { read } from './read.js';
import { selectColumns } from './select-columns.js';
import { sniff } from './sniff.js';
import { validate } from './validate.js';
import { write } from './write.js';

/** Every command. They are loaded on each run, so each must import what only its `run` needs on demand. */
export const COMMANDS = [
  read,
  write,
  convert,
  head,
  { ...selectColumns, alias: 'select' },
  sniff,
  validate,
  completion,
] as readonly Command[];
