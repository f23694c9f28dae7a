// Replaces the folders and archives among the inputs by the tables in them.
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { type InputSpec, inputName } from '../../base/io/input.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';

export const isFolder = (spec: InputSpec): spec is InputSpec & { path: string } =>
  'path' in spec && host().files.status(spec.path)?.kind === 'folder';

async function expandInput(spec: InputSpec, options: Options, events: Events): Promise<InputSpec[]> {
  if (isFolder(spec)) return (await import('./containers.js')).folderTables(spec.path, options, events);
  // Without `--member`, an archive must hold one table, and `openInput` finds that.
  if (options.member === undefined) return [spec];
  const found = await (await import('./containers.js')).archiveTables(spec, options, events);
  if (Array.isArray(found)) return found;
  const message = `${option('member')} has no effect here: this is neither an archive nor a folder`;
  events.tell({ code: 'idle-option', file: inputName(spec), message });
  return [found];
}

/** The inputs, with each folder's tables in its place, and with `--member` each archive's. */
export async function expandInputs(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
): Promise<InputSpec[]> {
  const expanded: InputSpec[][] = [];
  for (const spec of specs) expanded.push(await expandInput(spec, options, events));
  for (const spec of specs) {
    if (!('path' in spec) || spec.member !== undefined || !spec.path.includes('=')) continue;
    const path = spec.path.replaceAll(host().files.paths.sep, '/') + (isFolder(spec) ? '/' : '');
    // Once is enough for the thousand files of a glob.
    if ((await import('./partitions.js')).noteUnusedPartitions(spec.path, path, events)) break;
  }
  return expanded.flat();
}

/** For a job that takes each table on its own: every table of a folder or an archive, or those that `--member` names. */
export async function eachTable(spec: InputSpec, options: Options, events: Events): Promise<InputSpec[]> {
  const { archiveTables, folderTables } = await import('./containers.js');
  return isFolder(spec)
    ? folderTables(spec.path, options, events)
    : [await archiveTables(spec, options, events)].flat();
}

/** For a job that describes one table: the first of a folder or an archive, with the paths of all. Otherwise the input. */
export async function firstTable(
  spec: InputSpec,
  options: Options,
  events: Events,
): Promise<{ spec: InputSpec; members?: string[] }> {
  const { archiveTables, folderTables } = await import('./containers.js');
  const found = await (isFolder(spec)
    ? folderTables(spec.path, options, events)
    : archiveTables(spec, options, events));
  return Array.isArray(found) ? { spec: found[0], members: found.map(({ member = '' }) => member) } : { spec: found };
}
