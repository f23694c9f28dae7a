// What sets Windows and macOS apart from Linux, where files are concerned.
import { basename } from 'node:path';
import { systemCode } from '../base/errors.js';

export const isWindows = process.platform === 'win32';

/** The usual file systems of both take `a.csv` and `A.CSV` for one name. */
export const ignoresCase = isWindows || process.platform === 'darwin';

/** Equal for paths that the system takes for the same. macOS also ignores how an accent is encoded. */
export function foldPath(path: string): string {
  return ignoresCase ? path.normalize('NFC').toLowerCase() : path;
}

/**
 * The path that opens a Windows device such as `NUL`; undefined for any other path, and on other systems. Node would
 * otherwise make a file of that name, which few programs can open or remove.
 */
export function devicePath(path: string): string | undefined {
  if (!isWindows) return undefined;
  const name = path === '/dev/null' ? 'NUL' : basename(path.replace(/^[\\/]{2}\.[\\/]/, ''));
  const [, device] = /^(NUL|CON|PRN|AUX|COM[1-9]|LPT[1-9]):?$/i.exec(name) ?? [];
  return device && `\\\\.\\${device.toUpperCase()}`;
}

/** Whether Windows refused a call because the file is open somewhere. It has the same codes for a lack of rights. */
export function mayBeInUse(error: unknown): boolean {
  return isWindows && ['EPERM', 'EBUSY', 'EACCES'].includes(systemCode(error) ?? '');
}

const LONGEST_PAUSE_MS = 512;

/** Repeats a call for a second while its file is in use, since virus scanners and indexers open each new one briefly. */
export function retryWhileInUse<T>(call: () => T): T {
  for (let pause = 1; ; pause *= 2) {
    try {
      return call();
    } catch (error) {
      if (!mayBeInUse(error) || pause > LONGEST_PAUSE_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
