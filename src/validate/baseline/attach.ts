import { usageError } from '../../base/errors.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import { pathOfPart, type Resource } from '../resource.js';
import { Baseline } from './baseline.js';

/** Opens the baseline of each resource: `given`, or else its configuration's. Returns each baseline once. */
export function attachBaselines(
  resources: readonly Resource[],
  given: string | { text: string } | undefined,
  isRenewed: boolean,
) {
  if (typeof given === 'object') {
    const baseline = new Baseline('baseline', isRenewed, given.text);
    for (const resource of resources) resource.baseline = baseline;
    return [baseline];
  }
  const { resolve } = host().files.paths;
  const baselines = new Map<string, Baseline>();
  for (const resource of resources) {
    const path = given ?? resource.baselinePath;
    if (path === undefined) continue;
    const whole = resolve(path);
    resource.baseline = baselines.get(whole) ?? new Baseline(path, isRenewed);
    baselines.set(whole, resource.baseline);
    // Under a name such as `known.jsonl`, a folder or a glob would take it for a table.
    resource.parts = resource.parts.filter((part) => resolve(pathOfPart(part) ?? '') !== whole);
  }
  if (isRenewed && baselines.size === 0 && resources.length > 0)
    throw usageError(
      `${option('updateBaseline')} has no file to write`,
      `name one with ${option('baseline')}, or as baseline: in csvjet.yaml`,
    );
  return [...baselines.values()];
}
