import type { Events } from '../../base/events.js';
import type { Format } from '../../base/format.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { FORMATS, formatNamed } from '../registry.js';
import { namesOf } from './option.js';
import { isGiven, READING_OPTIONS, WRITING_OPTIONS } from './table.js';

/** Tells of the options of one side that none of the formats in use has. */
export function noteIdleOptions(
  side: 'input' | 'output',
  used: readonly Format['name'][],
  options: Options,
  events: Events,
): void {
  for (const [key, entry] of Object.entries(side === 'input' ? READING_OPTIONS : WRITING_OPTIONS)) {
    const serves = (format: Format): boolean => entry.needs?.some((trait) => format.traits.includes(trait)) ?? true;
    if (!isGiven(options, key) || used.length === 0 || used.map(formatNamed).some(serves)) continue;
    const formats = FORMATS.filter((format) => (side === 'input' ? format.reader : format.writer) && serves(format));
    events.tellEach({
      code: 'idle-option',
      message: `${namesOf(key, entry)} has no effect on ${[...new Set(used)].join(' or ')} ${side}`,
      hint: `it goes with ${option(side === 'input' ? 'from' : 'to')} ${formats.map(({ name }) => name).join(', ')}`,
    });
  }
}
