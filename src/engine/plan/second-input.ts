// Says which of a run's options a joined table is read with.
import type { InputFormat, Options } from '../../base/options.js';
import { idleOptions } from '../options/idle.js';
import { needsSamples } from './modules.js';

/** The options that hold for a joined table too, whatever its dialect. */
const SHARED_OPTIONS = [
  'trim',
  'trimChars',
  'onError',
  'maxRecordSize',
  'nulls',
  'infer',
  'dateOrder',
  'quoteStyle',
  'to',
  'engine',
] as const;

/** A joined table is detected on its own. It also takes the options that the main input's formats have no use for. */
export function secondInputOptions(formats: readonly InputFormat[], options: Options): Options {
  return {
    ...(formats.length > 0 && idleOptions(formats, options)),
    ...Object.fromEntries(SHARED_OPTIONS.map((key) => [key, options[key]])),
    // Whoever has one table without a header is likely to have two.
    header: options.header === false || options.header === 'infer' ? 'infer' : undefined,
    samples: needsSamples(options),
  };
}
