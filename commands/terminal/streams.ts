import { fstatSync, statSync, writeSync } from 'node:fs';
import { systemCode } from '../../src/errors.js';
import type { Settings } from '../flags/flag.js';

// `process.stdout` and its kin load Node's streams, which a short run cannot afford, so descriptors are used.

export function isTerminal(fd: 0 | 1 | 2): boolean {
  try {
    const stats = fstatSync(fd);
    const isNull = (): boolean => stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
    return stats.isCharacterDevice() && !isNull() && process.getBuiltinModule('node:tty').isatty(fd);
  } catch {
    return false;
  }
}

/** The width of the terminal on `fd`, if there is one. */
export function terminalWidth(fd: 1 | 2): number | undefined {
  return (isTerminal(fd) && (fd === 1 ? process.stdout : process.stderr).columns) || undefined;
}

export function usesColor(fd: 1 | 2, { colorMode = 'auto' }: Pick<Settings, 'colorMode'>): boolean {
  if (colorMode !== 'auto') return colorMode === 'always';
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(fd);
}

/** Writes a message whole. One that cannot be delivered is dropped: there is nowhere left to say so. */
export function print(fd: 1 | 2, text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
