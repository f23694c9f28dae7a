import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  open,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ioError } from '../errors.js';
import { fileSource } from './file-source.js';
import { interruptibleSink } from './interruptible.js';
import { descriptorSink, type Sink } from './sink.js';
import { chunksOf } from './source.js';
import { heedSignals, openScratchFile, registerUndo, signalsAreCaught, temporaryName } from './temporary.js';

/** A file being written. Until `commit`, whatever was at its path stays as it was. */
export interface OutputFile {
  readonly sink: Sink;
  /**
   * Signals have their turn first: Ctrl-C also ends the program that feeds this one, and what looks like the end of the
   * input must not be saved. `atOnce` is for a file that belongs with one that has just been committed.
   */
  commit(options?: { atOnce?: boolean }): void | Promise<void>;
  /** Drops what was written. It does nothing after `commit`. */
  abort(): void;
}

/** Runs a step of writing `path`, and words its failure. */
function attempt<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw ioError('write', path, error);
  }
}

function once(action: () => void): () => void {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    action();
  };
}

/** Where a chain of symbolic links leads, also if nothing is there yet. */
function followLinks(path: string): string {
  try {
    return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
  } catch {
    return path;
  }
}

function namedDescriptor(path: string): number | undefined {
  const [, name, number] = /^\/(?:dev\/std(out|err)|(?:dev|proc\/self)\/fd\/(\d+))$/.exec(path) ?? [];
  if (name) return name === 'out' ? 1 : 2;
  return number === undefined ? undefined : Number(number);
}

function writeDirectly(path: string): OutputFile {
  const named = namedDescriptor(path);
  if (named !== undefined) return { sink: interruptibleSink(named, path), commit() {}, abort() {} };
  if (signalsAreCaught()) return writeOnceOpen(path);
  const fd = openSync(path, 'w');
  const close = once(() => closeSync(fd));
  return { sink: descriptorSink(fd, path), commit: close, abort: close };
}

/** Opening a FIFO waits for its reader, so it is left to the thread pool. */
function writeOnceOpen(path: string): OutputFile {
  let close = (): void => {};
  let opening: Promise<Sink> | undefined;
  const opened = (): Promise<Sink> => {
    opening ??= new Promise((resolve, reject) =>
      open(path, 'w', (error, fd) => {
        if (error) return reject(ioError('write', path, error));
        close = once(() => closeSync(fd));
        resolve(interruptibleSink(fd, path));
      }),
    );
    return opening;
  };
  return {
    sink: { write: async (bytes) => (await opened()).write(bytes), end() {} },
    commit: () => opened().then(() => close()),
    abort: () => close(),
  };
}

function inheritAccess(fd: number, old: Stats): void {
  try {
    fchownSync(fd, old.uid, old.gid);
  } catch {
    // Only root may give a file away; for others it becomes their own, as with any editor.
  }
  fchmodSync(fd, old.mode & 0o7777);
}

function writeThenRename(path: string, old: Stats | undefined): OutputFile {
  const target = followLinks(path);
  if (old) accessSync(target, constants.W_OK);
  const temporary = join(dirname(target), temporaryName());
  const remove = (): void => rmSync(temporary, { force: true });
  const withdraw = registerUndo(remove);
  let fd: number;
  try {
    fd = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  } catch (error) {
    withdraw();
    throw error;
  }
  const close = once(() => closeSync(fd));
  return {
    sink: descriptorSink(fd, path),
    async commit({ atOnce = false } = {}) {
      attempt(path, () => {
        if (old) {
          inheritAccess(fd, old);
          // The old file may be the only copy: it goes only once the new one is on the disk.
          fsyncSync(fd);
        }
        close();
      });
      if (!atOnce) await heedSignals();
      attempt(path, () => renameSync(temporary, target));
      withdraw();
    },
    abort() {
      close();
      remove();
      withdraw();
    },
  };
}

/** Opens `path` to be replaced on success. Its mode and a link to it survive. Devices and pipes are written directly. */
export function replaceFile(path: string): OutputFile {
  return attempt(path, () => {
    if (namedDescriptor(path) !== undefined) return writeDirectly(path);
    const old = statSync(path, { throwIfNoEntry: false });
    return old && !old.isFile() ? writeDirectly(path) : writeThenRename(path, old);
  });
}

/** Opens an existing file to be extended on success. The new bytes are spooled, so the file may be the input too. */
export async function extendFile(path: string): Promise<OutputFile> {
  attempt(path, () => accessSync(path, constants.W_OK));
  const spool = await openScratchFile();
  return {
    sink: descriptorSink(spool.fd, 'a temporary file'),
    async commit() {
      const fd = attempt(path, () => openSync(path, 'a'));
      const { size } = fstatSync(fd);
      const undo = (): void => ftruncateSync(fd, size);
      const withdraw = registerUndo(undo);
      try {
        const sink = descriptorSink(fd, path);
        for await (const chunk of chunksOf(fileSource(spool.fd, path, { start: 0, owned: false })))
          await sink.write(chunk);
        await heedSignals();
      } catch (error) {
        undo();
        throw error;
      } finally {
        withdraw();
        closeSync(fd);
        spool.close();
      }
    },
    abort: spool.close,
  };
}
