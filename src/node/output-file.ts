import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  mkdirSync,
  open,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { attempt, CsvjetError, ioError } from '../base/errors.js';
import type { OutputFile } from '../base/io/file-system.js';
import type { Sink } from '../base/io/sink.js';
import { checkNotWritten, noteWritten } from './claims.js';
import { descriptorSink } from './descriptor-sink.js';
import { followLinks, namedDescriptor } from './identity.js';
import { interruptibleSink } from './interruptible.js';
import { devicePath, mayBeInUse, retryWhileInUse } from './system.js';
import { heedSignals, registerUndo, signalsAreCaught, temporaryName } from './temporary.js';

function once(action: () => void): () => void {
  let isDone = false;
  return () => {
    if (isDone) return;
    isDone = true;
    action();
  };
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

function renameOnto(temporary: string, target: string, name: string): void {
  try {
    retryWhileInUse(() => renameSync(temporary, target));
  } catch (cause) {
    if (!mayBeInUse(cause)) throw ioError('write', name, cause);
    const hint = 'close it in the program that has it open, such as Excel; give an input by its name, and not with <';
    throw new CsvjetError('io-error', 'cannot write: the file is in use, or protected', { file: name, hint, cause });
  }
}

function writeThenRename(path: string, old: Stats | undefined): OutputFile {
  const target = followLinks(path);
  if (old) accessSync(target, constants.W_OK);
  const temporary = join(dirname(target), temporaryName());
  let close = (): void => {};
  function remove(): void {
    // Not every Windows file system lets an open file go.
    close();
    rmSync(temporary, { force: true });
  }
  const withdraw = registerUndo(remove);
  let fd: number;
  try {
    fd = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  } catch (error) {
    withdraw();
    throw error;
  }
  close = once(() => closeSync(fd));
  const end = once(() =>
    attempt('write', path, () => {
      if (old) {
        inheritAccess(fd, old);
        // The old file may be the only copy: it goes only once the new one is on the disk.
        fsyncSync(fd);
      }
      close();
    }),
  );
  return {
    sink: { ...descriptorSink(fd, path), end },
    async commit({ atOnce = false } = {}) {
      end();
      if (!atOnce) await heedSignals();
      if (!old) checkNotWritten(path);
      renameOnto(temporary, target, path);
      noteWritten(path);
      withdraw();
    },
    abort() {
      remove();
      withdraw();
    },
  };
}

export function replaceFile(path: string): OutputFile {
  return attempt('write', path, () => {
    const device = devicePath(path);
    if (device || namedDescriptor(path) !== undefined) return writeDirectly(device ?? path);
    const old = statSync(path, { throwIfNoEntry: false });
    return old && !old.isFile() ? writeDirectly(path) : writeThenRename(path, old);
  });
}

export function makeFolder(path: string): () => void {
  const missing: string[] = [];
  for (let at = resolve(path); !existsSync(at) && at !== dirname(at); at = dirname(at)) missing.push(at);
  if (missing.length === 0) return () => {};
  function remove(): void {
    withdraw();
    try {
      for (const folder of missing) rmdirSync(folder);
    } catch {
      // It holds something, and so do those above it.
    }
  }
  const withdraw = registerUndo(remove);
  attempt('make the folder', path, () => mkdirSync(path, { recursive: true }));
  return remove;
}
