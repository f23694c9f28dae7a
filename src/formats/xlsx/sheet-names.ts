import type { Events } from '../../base/events.js';
import { quoted } from '../../base/text.js';

/** In UTF-16 code units. */
const MAX_NAME_LENGTH = 31;
const FORBIDDEN = /[\\/?*[\]:\0-\x1f\ufffe\uffff]|^'|'$/g;
/** Excel keeps this name for itself. */
const RESERVED = 'HISTORY';

const fold = (name: string): string => name.normalize().toUpperCase();

/** Gives each sheet of a new workbook a name that Excel accepts, and that no other has in any letter case. */
export class SheetNames {
  private readonly taken = new Set([RESERVED]);

  constructor(private readonly events: Events) {}

  /** `file` is the sheet's input, for the notice if `wanted` has to change. */
  add(wanted: string, file: string): string {
    const stem = wanted === '' ? `Sheet${this.taken.size}` : wanted;
    const endingIn = (suffix: string): string => {
      const clipped = stem.slice(0, MAX_NAME_LENGTH - suffix.length).replace(/[\ud800-\udbff]$/, '');
      return clipped.replace(FORBIDDEN, '_') + suffix;
    };
    let name = endingIn('');
    for (let copy = 2; this.taken.has(fold(name)); copy++) name = endingIn(` (${copy})`);
    this.taken.add(fold(name));
    if (name === wanted) return name;
    this.events.count('sheet-renamed', file, () => ({
      message: `named the sheet ${quoted(wanted)} ${quoted(name)}`,
      hint: 'sheet names are distinct, have 1 to 31 characters, and have none of \\ / ? * [ ] :',
    }));
    return name;
  }
}
