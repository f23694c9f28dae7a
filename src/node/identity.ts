import { fstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { devicePath, foldPath } from './system.js';

/** Where a chain of symbolic links leads, also if nothing is there yet. */
export function followLinks(path: string): string {
  let target = path;
  // As many as Linux follows; a loop is reported when the path is opened.
  for (let count = 0; count < 40; count++) {
    try {
      const link = readlinkSync(target);
      target = resolve(realpathSync.native(dirname(target)), link);
    } catch {
      break;
    }
  }
  return target;
}

/** The descriptor that a path such as `/dev/stdout` stands for. */
export function namedDescriptor(path: string): number | undefined {
  const [, name, number] = /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  if (name) return name === 'out' ? 1 : 2;
  return number === undefined ? undefined : Number(number);
}

/** The real path of something that may not exist yet, nor its folders. */
function futurePath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(futurePath(dirname(path)), basename(path));
  }
}

/** `FileSystem.identity`. */
export function identity(file: string | number): string | undefined {
  if (typeof file === 'string' && devicePath(file)) return undefined;
  try {
    const options = { bigint: true, throwIfNoEntry: false } as const;
    const stats = typeof file === 'number' ? fstatSync(file, options) : statSync(file, options);
    if (!stats) return foldPath(futurePath(followLinks(String(file))));
    return stats.isFile() ? `${stats.dev}-${stats.ino}` : undefined;
  } catch {
    // Whatever is wrong with a path is reported when it is opened.
    return undefined;
  }
}
