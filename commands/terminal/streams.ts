import { closeSync, constants, fstatSync, openSync, statSync, writeSync } from 'node:fs';
import { systemCode } from '../../src/base/errors.js';
import type { Sink } from '../../src/base/io/sink.js';
import type { Paging } from '../../src/base/options.js';
import { isWindows } from '../../src/node/system.js';
import type { Settings } from '../flags/flag.js';
import type { Pager } from './pager.js';

// `process.stdout` and its kin load Node's streams, which a short run cannot afford, so descriptors are used.

export function isTerminal(fd: number): boolean {
  if (isWindows) return process.getBuiltinModule('node:tty').isatty(fd);
  try {
    const stats = fstatSync(fd);
    const isNull = (): boolean => stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
    return stats.isCharacterDevice() && !isNull() && process.getBuiltinModule('node:tty').isatty(fd);
  } catch {
    return false;
  }
}

/** A Windows console takes bytes in its own code page, so UTF-8 must go through Node's stream, which converts it. */
export const isConsole = (fd: 1 | 2): boolean => isWindows && isTerminal(fd);

/** Standard output, where that is a Windows console. */
export const consoleSink: Sink = { write: (bytes) => writeWhole(1, bytes), end() {} };

/** Whether a path such as `/dev/tty` leads to a terminal. */
export function isTerminalPath(path: string): boolean {
  try {
    if (!statSync(path).isCharacterDevice()) return false;
    const fd = openSync(path, constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK);
    const answer = isTerminal(fd);
    closeSync(fd);
    return answer;
  } catch {
    return false;
  }
}

/** The width of the terminal on `fd`, if there is one. */
export function terminalWidth(fd: 1 | 2): number | undefined {
  return (isTerminal(fd) && (fd === 1 ? process.stdout : process.stderr).columns) || undefined;
}

export const helpWidth = (): number => terminalWidth(1) ?? 100;

export function usesColor(fd: 1 | 2, { colorMode = 'auto' }: Pick<Settings, 'colorMode'>): boolean {
  if (colorMode !== 'auto') return colorMode === 'always';
  return !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(fd);
}

let pager: Pager | undefined;

/** Runs `job`, and pages what it writes through `pagedSink` if that is longer than the screen. */
export async function withPager<T>(settings: Settings, job: () => Promise<T>): Promise<T> {
  if (settings.pager === false || !isTerminal(1)) return job();
  const { Pager, pagerCommand } = await import('./pager.js');
  const command = pagerCommand();
  pager = command === undefined ? undefined : new Pager(command);
  try {
    return await job();
  } finally {
    await pager?.close();
  }
}

/** `terminal`, the sink of standard output, behind the pager if there is one. */
export function pagedSink(terminal: Sink): Sink {
  return { ...terminal, write: (bytes) => (pager ? pager.write(bytes, terminal) : terminal.write(bytes)) };
}

/** Tells the pager that a drawn table follows. Returns what the table must know of it, if there is one. */
export const pageTable = (): Paging | undefined => pager?.expectTable();

export const pagerHasScreen = (): boolean => pager?.hasScreen === true;

export function print(fd: 1 | 2, text: string): void {
  if (fd === 2 && pager && isTerminal(2)) pager.message(text);
  else writeWhole(fd, Buffer.from(text));
}

/** What cannot be delivered is dropped: there is nowhere left to say so. */
export function writeWhole(fd: 1 | 2, bytes: Uint8Array): void {
  if (isConsole(fd)) return void (fd === 1 ? process.stdout : process.stderr).write(Buffer.from(bytes));
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(fd, bytes, written);
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
