import type { FileStamp } from './input.js';

export function isSameStamp(first: FileStamp, second: FileStamp): boolean {
  return first.size === second.size && first.modified === second.modified && first.changed === second.changed;
}
