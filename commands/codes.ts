import { list } from '../src/api/options-table.js';
import { checkCodes, FINDING_CODES, NOTICE_CODES } from '../src/base/notice-codes.js';
import type { GivenFlag } from './call.js';
import type { Command } from './command.js';

/** The codes that a command's --ignore, --warn and --error take. */
export function codesOf({ name }: Command): readonly string[] {
  return name === 'validate' ? [...new Set([...NOTICE_CODES, ...FINDING_CODES])].sort() : NOTICE_CODES;
}

export function checkGivenCodes(command: Command, flags: readonly GivenFlag[]): void {
  for (const [name, value = ''] of flags) checkCodes(name, list(value), codesOf(command));
}
