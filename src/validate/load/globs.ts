import picomatch from 'picomatch/posix.js';
import { host } from '../../base/host.js';
import { quoted } from '../../base/text.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { filesBelow, isTableName } from './folder.js';
import { gitIgnores } from './git-ignore.js';

/** A path that is written in a file of `folder`. */
export function pathFrom(folder: string, path: string): string {
  const { isAbsolute, join } = host().files.paths;
  return isAbsolute(path) ? path : join(folder, path);
}

/**
 * The files that a glob matches. A file or a folder by that very name comes first, and a folder gives its tables.
 * `**` does not lead into a folder that git ignores, unless nothing else matches.
 */
function expand(pattern: string, folder: string): string[] {
  const { files } = host();
  const { join } = files.paths;
  const literal = pathFrom(folder, pattern);
  const kind = files.status(literal)?.kind;
  if (kind === 'folder') return filesBelow(literal).flatMap((path) => (isTableName(path) ? join(literal, path) : []));
  if (kind !== undefined) return [literal];
  const { base, glob } = picomatch.scan(pattern, { unescape: true });
  if (glob === '') return [];
  const start = pathFrom(folder, base);
  const depth = glob.includes('**') ? Infinity : glob.split('/').length;
  const namesHidden = /(?:^|[/{,])(?:\.|node_modules)/.test(glob);
  const matches = picomatch(glob);
  const find = (ignores?: (path: string) => boolean): string[] =>
    filesBelow(start, { depth, passesOver: namesHidden ? () => false : undefined, ignores }).flatMap((path) =>
      matches(path) ? join(start, path) : [],
    );
  if (!glob.startsWith('**')) return find();
  const ignores = gitIgnores(start);
  const kept = find((path) => path.endsWith('/') && ignores(path));
  return kept.length > 0 ? kept : find();
}

/** The files that a glob, or a list of them, names from `folder`. One that starts with `!` takes files away, and adds them to `removed`. */
export function expandGlobs(node: Descriptor, folder: string, removed: string[] = []): string[] {
  const found = new Set<string>();
  for (const item of Array.isArray(node.value) ? node.items() : [node]) {
    const pattern = item.text();
    const isRemoval = pattern[0] === '!';
    const paths = pattern === '' ? [] : expand(isRemoval ? pattern.slice(1) : pattern, folder);
    if (paths.length === 0 && !isRemoval) {
      throw item.error(`${quoted(pattern)} matches no file`, 'a glob starts from the folder of the configuration');
    }
    for (const path of paths) found[isRemoval ? 'delete' : 'add'](path);
    for (const path of isRemoval ? paths : []) removed.push(path);
  }
  if (found.size === 0) throw node.error('this leaves no file');
  return [...found];
}
