import type { Format } from '../../base/format.js';
import { host } from '../../base/host.js';
import { inNaturalOrder } from '../../engine/input/glob.js';
import { formatOfPath } from '../../engine/registry.js';

export const CONFIG_NAMES = ['csvjet.yaml', 'csvjet.yml', 'csvjet.json'];
export const PACKAGE_NAMES = ['datapackage.json', 'datapackage.yaml', 'datapackage.yml'];

/** Whether a file of this format is a table whatever it holds. JSON or HTML may be anything. */
export function alwaysHoldsTable(format: Format | undefined): boolean {
  return format?.traits.some((trait) => ['appendable', 'workbook', 'columnar'].includes(trait)) ?? false;
}

export const isTableName = (path: string): boolean => alwaysHoldsTable(formatOfPath(path));

/** The paths of those of `names` that are in a folder. */
export function findIn(folder: string, names: readonly string[]): string[] {
  const { files } = host();
  return names.map((name) => files.paths.join(folder, name)).filter((path) => files.status(path));
}

/** Hidden files, other people's packages, and the lock files that Excel keeps beside a workbook. */
const isPassedOver = (name: string): boolean => name[0] === '.' || name === 'node_modules' || name.startsWith('~$');

export interface Walk {
  depth?: number;
  /** Tells by its name alone whether to leave out a file or a folder. */
  passesOver?(name: string): boolean;
  /** The same by its path from the start, which for a folder ends with `/`. */
  ignores?(path: string): boolean;
}

/** The files in and below a folder, in natural order, as paths from it with `/` between the names. */
export function filesBelow(
  folder: string,
  { depth = Infinity, passesOver = isPassedOver, ignores }: Walk = {},
): string[] {
  const { files } = host();
  const walk = (path: string, prefix: string, ancestors: readonly string[]): string[] => {
    // A link may lead back to a folder above it.
    const real = files.realPath(path);
    if (ancestors.includes(real) || ancestors.length >= depth) return [];
    const names = files.list(path).filter((name) => !passesOver(name));
    return inNaturalOrder(names).flatMap((name) => {
      const child = files.paths.join(path, name);
      const kind = files.status(child)?.kind;
      if (kind === 'other' || ignores?.(prefix + name + (kind === 'folder' ? '/' : ''))) return [];
      return kind === 'folder' ? walk(child, `${prefix}${name}/`, [...ancestors, real]) : prefix + name;
    });
  };
  return files.status(folder)?.kind === 'folder' ? walk(folder, '', []) : [];
}
