import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import { CsvDecoder } from './decoder.js';
import { ListingPolicy } from './listing-policy.js';
import type { CsvPlan } from './plan.js';
import { RepairPolicy } from './repair/policy.js';
import { DefaultPolicy } from './row-policy.js';

export { proveRecordStart as proveStart } from './prove-start.js';

/** A decoder at the plan's first row, under the rules that the options and the listeners ask for. */
export function createDecoder(plan: CsvPlan, options: Options, events: Events): CsvDecoder {
  const Policy = events.brokenRow ? ListingPolicy : options.onError === 'repair' ? RepairPolicy : DefaultPolicy;
  return new CsvDecoder(plan, options, new Policy(plan, options, events));
}
