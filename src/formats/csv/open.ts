import type { Events } from '../../base/events.js';
import type { Sample } from '../../base/io/sample.js';
import type { Options } from '../../base/options.js';
import { CsvDecoder } from './decoder.js';
import { type Detection, detectLayout } from './detect/layout.js';
import { checkDialect } from './dialect.js';
import { readHead } from './head.js';
import { ListingPolicy } from './listing-policy.js';
import type { CsvPlan, Position } from './plan.js';
import { RepairPolicy } from './repair/policy.js';
import { DefaultPolicy } from './row-policy.js';

export interface Opening {
  plan: CsvPlan;
  detection: Detection;
}

/** What is known of a delimited input before its first byte is looked at. */
export interface CsvOrigin extends Omit<Position, 'row'> {
  file: string;
  format: 'csv' | 'tsv';
}

/** Detects the layout of the text that `sample` starts, and reads its header. Undefined if that takes more of it. */
export function planTable(sample: Sample, origin: CsvOrigin, options: Options, events: Events): Opening | undefined {
  const { file, format } = origin;
  const detection = detectLayout(sample, file, format, options, events, origin.line);
  checkDialect(detection.layout.dialect);
  const plan = readHead(sample, origin, { file, layout: detection.layout }, options, events);
  return plan && { plan, detection };
}

/** A decoder at the plan's first row, under the rules that the options and the listeners ask for. */
export function createDecoder(plan: CsvPlan, options: Options, events: Events): CsvDecoder {
  const Policy = events.brokenRow ? ListingPolicy : options.onError === 'repair' ? RepairPolicy : DefaultPolicy;
  return new CsvDecoder(plan, options, events, new Policy(plan, options, events));
}
