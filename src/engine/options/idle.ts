// Finds the options that mean nothing to the formats of a run.
import type { Events } from '../../base/events.js';
import type { Format } from '../../base/format.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { FORMATS, formatNamed } from '../registry.js';
import { namesOf, type Option } from './option.js';
import { isGiven, READING_OPTIONS, WRITING_OPTIONS } from './table.js';

const serves = ({ needs }: Option<unknown>, { traits }: Format): boolean =>
  needs?.some((trait) => traits.includes(trait)) ?? true;

/** The reading options that are given, and that none of these formats has. */
export function idleOptions(used: readonly Format['name'][], options: Options): Options {
  const isIdle = ([key]: [string, unknown]): boolean =>
    key in READING_OPTIONS && !used.some((name) => serves(READING_OPTIONS[key], formatNamed(name)));
  return Object.fromEntries(Object.entries(options).filter(isIdle));
}

/** Tells of the options of one side that none of the formats in use has. */
export function noteIdleOptions(
  side: 'input' | 'output',
  used: readonly Format['name'][],
  options: Options,
  events: Events,
): void {
  for (const [key, entry] of Object.entries(side === 'input' ? READING_OPTIONS : WRITING_OPTIONS)) {
    if (!isGiven(options, key) || used.length === 0 || used.some((name) => serves(entry, formatNamed(name)))) continue;
    const formats = FORMATS.filter(
      (format) => (side === 'input' ? format.reader : format.writer) && serves(entry, format),
    );
    events.tellEach({
      code: 'idle-option',
      message: `${namesOf(key, entry)} has no effect on ${[...new Set(used)].join(' or ')} ${side}`,
      hint: `it goes with ${option(side === 'input' ? 'from' : 'to')} ${formats.map(({ name }) => name).join(', ')}`,
    });
  }
}
