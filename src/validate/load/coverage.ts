// Which files a configuration covers.
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { plural } from '../../base/text.js';
import { listNames } from '../../engine/input/table-files.js';
import { canonicalPath } from '../paths.js';
import { pathOfPart } from '../resource.js';
import type { Config } from './config.js';
import { filesBelow, isTableName } from './folder.js';
import { gitIgnores } from './git-ignore.js';

/** The canonical paths of the files that a configuration checks. */
export function coveredFiles({ groups }: Config): string[] {
  const parts = groups.flatMap(({ resources }) => resources).flatMap(({ parts }) => parts);
  return parts.flatMap((part) => pathOfPart(part) ?? []).map(canonicalPath);
}

/** Tells of the tables beside and below the configuration `file` that it neither checks nor takes away. */
export function tellUncovered(file: string, config: Config, events: Events): void {
  const { dirname, join } = host().files.paths;
  const folder = dirname(file);
  const baseline = config.groups[0].resources[0].baselinePath ?? [];
  const named = new Set([...coveredFiles(config), ...config.excluded.concat(baseline).map(canonicalPath)]);
  const tables = filesBelow(folder, { ignores: gitIgnores(folder) }).filter(isTableName);
  const uncovered = tables.filter((path) => !named.has(canonicalPath(join(folder, path))));
  const weight = config.weights.get('no-entry');
  if (uncovered.length === 0 || weight === 'ignore') return;
  (weight === 'error' ? events.with({ error: ['no-entry'] }) : events).tell({
    code: 'no-entry',
    file,
    message: `${plural(uncovered.length, 'table')} had no entry, and went unchecked: ${listNames(uncovered)}`,
    hint: 'add each to the files of an entry, or take it away there with a ! before its path',
  });
}
