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
import { attempt, ioError } from '../base/errors.js';
import type { OutputFile } from '../base/io/file-system.js';
import { sourceAt } from '../base/io/input.js';
import type { Sink } from '../base/io/sink.js';
import { chunksOf } from '../base/io/source.js';
import { descriptorSink } from './descriptor-sink.js';
import { interruptibleSink } from './interruptible.js';
import { openScratchFile } from './scratch-file.js';
import { heedSignals, registerUndo, signalsAreCaught, temporaryName } from './temporary.js';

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
      attempt('write', path, () => {
        if (old) {
          inheritAccess(fd, old);
          // The old file may be the only copy: it goes only once the new one is on the disk.
          fsyncSync(fd);
        }
        close();
      });
      if (!atOnce) await heedSignals();
      attempt('write', path, () => renameSync(temporary, target));
      withdraw();
    },
    abort() {
      close();
      remove();
      withdraw();
    },
  };
}

export function replaceFile(path: string): OutputFile {
  return attempt('write', path, () => {
    if (namedDescriptor(path) !== undefined) return writeDirectly(path);
    const old = statSync(path, { throwIfNoEntry: false });
    return old && !old.isFile() ? writeDirectly(path) : writeThenRename(path, old);
  });
}

export async function extendFile(path: string): Promise<OutputFile> {
  attempt('write', path, () => accessSync(path, constants.W_OK));
  const spool = await openScratchFile(path);
  return {
    sink: { write: spool.append, end() {} },
    async commit() {
      const fd = attempt('write', path, () => openSync(path, 'a'));
      const { size } = fstatSync(fd);
      const undo = (): void => ftruncateSync(fd, size);
      const withdraw = registerUndo(undo);
      try {
        const sink = descriptorSink(fd, path);
        for await (const chunk of chunksOf(sourceAt(spool, 0))) await sink.write(chunk);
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
