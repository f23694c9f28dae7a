import {
  accessSync,
  closeSync,
  constants,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, normalize, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { attempt } from '../base/errors.js';
import type { FileSystem, PathStatus } from '../base/io/file-system.js';
import { checkUnclaimed, claimInput } from './claims.js';
import { readAt } from './file-source.js';
import { identity, namedDescriptor } from './identity.js';
import { openRaw } from './open.js';
import { makeFolder, replaceFile } from './output-file.js';
import { openScratchFile } from './scratch-file.js';
import { devicePath, ignoresCase } from './system.js';

function status(path: string): PathStatus | undefined {
  if (devicePath(path)) return { kind: 'other', size: 0 };
  try {
    const stats = statSync(path);
    return { kind: stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other', size: stats.size };
  } catch {
    return undefined;
  }
}

function readStart(path: string, size: number): Buffer {
  const fd = openSync(path, 'r');
  try {
    const start = Buffer.alloc(size);
    return start.subarray(0, readAt(fd, path, start, 0));
  } finally {
    closeSync(fd);
  }
}

export const fileSystem: FileSystem = {
  paths: { sep, basename, dirname, isAbsolute, join, normalize, relative, resolve },
  ignoresCase,
  open: openRaw,
  status,
  identity,
  isDescriptor: (path) => namedDescriptor(path) !== undefined,
  isLink: (path) => attempt('read', path, () => lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false),
  realPath: (path) => attempt('read', path, () => realpathSync.native(path)),
  list: (folder) => attempt('read', folder, () => readdirSync(folder)),
  checkReadable: (path) => attempt('read', path, () => accessSync(path, constants.R_OK)),
  checkWritable: (path) => attempt('write', path, () => accessSync(path, constants.W_OK)),
  read(path, most) {
    // What is read whole is a schema, a descriptor or the like; or an index, which is csvjet's own to replace.
    if (most === undefined && !path.endsWith('.idx')) claimInput(path, path, false);
    return attempt('read', path, () => (most === undefined ? readFileSync(path) : readStart(path, most)));
  },
  moveAside: (path, newPath) =>
    attempt(`move another program's file of that name to ${newPath}`, path, () => {
      linkSync(path, newPath);
      unlinkSync(path);
    }),
  replace(path) {
    checkUnclaimed(path);
    return replaceFile(path);
  },
  takeTurn: async (path, job, signal) => (await import('./append-turn.js')).takeTurn(path, job, signal),
  makeFolder,
  scratch: openScratchFile,
  pathOfUrl: fileURLToPath,
  urlOfPath: (path) => pathToFileURL(path).href,
};
