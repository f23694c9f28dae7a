// Narrows a configuration to what some changed files concern, as a commit hook needs.
import { host } from '../../base/host.js';
import { canonicalPath, upwardsFrom } from '../paths.js';
import { pathOfPart, type Resource } from '../resource.js';
import type { Group } from './config.js';
import { isTableName } from './folder.js';
import type { Loader } from './loader.js';

/** A file that no entry covers is checked for its structure, if it is a table by its name. */
function uncovered(path: string, { events }: Loader, baselinePath?: string): Resource[] {
  host().files.checkReadable(path);
  const draft = { code: 'no-entry', hint: 'add it to the files of an entry' };
  if (!isTableName(path)) {
    events.tell({
      ...draft,
      file: path,
      message: 'the configuration has no entry for this file, so it was not checked',
    });
    return [];
  }
  const message = 'the configuration has no entry for this file, so only its structure was checked';
  const verify = async () => ({ errors: [], warnings: [{ ...draft, message, count: 1 }] });
  return [{ parts: [{ open: () => ({ path }) }], verify, baselinePath }];
}

/**
 * The resources that `paths` concern. A descriptor stands for all that it describes, and a folder for all that is in
 * it. The tables that refer to any of those come too, since a key that they need may be gone.
 */
export function selectFiles(groups: readonly Group[], paths: readonly string[], loader: Loader): Resource[] {
  const wanted = new Map(paths.map((path) => [canonicalPath(path), path]));
  const unused = new Set(wanted.values());
  const isAsked = (path: string | undefined): boolean => {
    for (const at of path === undefined ? [] : upwardsFrom(canonicalPath(path))) {
      const given = wanted.get(at);
      if (given === undefined) continue;
      unused.delete(given);
      return true;
    }
    return false;
  };
  const asked = new Set<Resource>();
  const narrowed = groups.flatMap(({ resources, descriptors }) => {
    const isWhole = descriptors.filter(isAsked).length > 0;
    return resources.map((resource) => {
      const parts = resource.parts.map((part) => ({ ...part, isUnasked: !(isAsked(pathOfPart(part)) || isWhole) }));
      if (parts.some(({ isUnasked }) => !isUnasked)) asked.add(resource);
      return { resource, parts };
    });
  });
  const refersToAsked = ({ schema, siblings }: Resource): boolean =>
    (schema?.tableSchema?.foreignKeys ?? []).some(({ reference }) =>
      siblings?.some(
        (sibling) => asked.has(sibling) && reference.resource !== undefined && sibling.name === reference.resource,
      ),
    );
  const selected = narrowed.flatMap(({ resource, parts }): Resource[] => {
    if (asked.has(resource)) return [{ ...resource, parts }];
    return refersToAsked(resource) ? [{ ...resource, isDependent: true }] : [];
  });
  return [...selected, ...[...unused].flatMap((path) => uncovered(path, loader, groups[0].resources[0].baselinePath))];
}
