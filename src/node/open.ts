import { closeSync, createReadStream, fstatSync, open, openSync, statSync } from 'node:fs';
import { ioError } from '../base/errors.js';
import type { RawInput } from '../base/io/file-system.js';
import { inputName } from '../base/io/input.js';
import { iterableSource } from '../base/io/source.js';
import { claimInput } from './claims.js';
import { regularFile } from './file-source.js';
import { devicePath, isWindows } from './system.js';

async function openDescriptor(fd: number, name: string, path?: string): Promise<RawInput> {
  const owned = path !== undefined;
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
  if (stats.isFile()) {
    claimInput(fd, name, true);
    return regularFile(fd, name, stats.size, path);
  }
  if ((stats.isFIFO() || stats.isSocket()) && !isWindows) {
    const { pipeSource } = await import('./pipe-source.js');
    return { source: pipeSource(fd, name), live: true };
  }
  const stream = fd === 0 ? process.stdin : createReadStream('', { fd, autoClose: owned });
  return { source: iterableSource(stream), live: true };
}

/** Opening a FIFO waits for its writer, which must not hold up the event loop. */
function openPath(path: string): number | Promise<number> {
  if (isWindows || !statSync(path).isFIFO()) return openSync(devicePath(path) ?? path, 'r');
  return new Promise((resolve, reject) => open(path, 'r', (error, fd) => (error ? reject(error) : resolve(fd))));
}

export async function openRaw(spec: { path: string } | { fd: number; name: string }): Promise<RawInput> {
  let fd: number | undefined;
  try {
    if ('fd' in spec) return await openDescriptor(spec.fd, spec.name);
    fd = await openPath(spec.path);
    return await openDescriptor(fd, spec.path, spec.path);
  } catch (error) {
    if (fd !== undefined) closeSync(fd);
    throw ioError('read', inputName(spec), error);
  }
}
