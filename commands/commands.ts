import type { Command } from './command.js';
import { completion } from './completion.js';
import { convert } from './convert.js';
import { diff } from './diff.js';
import { group } from './group.js';
import { head } from './head.js';
import { join } from './join.js';
import { read } from './read.js';
import { selectColumns } from './select-columns.js';
import { sniff } from './sniff.js';
import { sort } from './sort.js';
import { validate } from './validate.js';
import { write } from './write.js';

/** Every command. They are loaded on each run, so each must import what only its `run` needs on demand. */
export const COMMANDS = [
  read,
  write,
  convert,
  head,
  { ...selectColumns, alias: 'select' },
  sort,
  group,
  join,
  diff,
  sniff,
  validate,
  completion,
] as readonly Command[];
