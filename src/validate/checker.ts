import type { Options } from '../base/options.js';
import type { BatchCheck, CheckSettings } from './check.js';
import { markerFaults } from './lines.js';

/** Joins the checks that the settings ask for. Each is loaded only then. */
export async function createBatchCheck(settings: CheckSettings, options: Options): Promise<BatchCheck> {
  const { fields, row, rules, findsMarkers } = settings;
  const checks: BatchCheck[] = findsMarkers ? [markerFaults] : [];
  if (fields) checks.push(await (await import('./rules/cells.js')).cellCheck(fields, options));
  if (row) checks.push(await (await import('./json-schema/rows.js')).rowCheck(row));
  if (rules) checks.push(...rules.map((await import('./rules/condition.js')).conditionCheck));
  return checks.length === 1 ? checks[0] : (batch) => checks.flatMap((check) => check(batch));
}
