import { closeSync, openSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../base/errors.js';
import type { ScratchFile } from '../base/io/file-system.js';
import { readAt } from './file-source.js';
import { temporaryName } from './temporary.js';

/** The file loses its name at once, so that no way out, SIGKILL included, leaves it behind. */
export function openScratchFile(name: string): ScratchFile {
  const folder = process.getBuiltinModule('node:os').tmpdir();
  const path = join(folder, temporaryName());
  const fd = attempt('make a temporary file', folder, () => openSync(path, 'wx+', 0o600));
  try {
    unlinkSync(path);
  } catch {
    // Some file systems keep the name of an open file; `close` removes it there.
  }
  let size = 0;
  let isOpen = true;
  return {
    get size() {
      return size;
    },
    readAt: (into, position) => readAt(fd, name, into, position),
    append(bytes) {
      attempt('write a temporary file (TMPDIR names its folder)', name, () => {
        for (let written = 0; written < bytes.length; ) written += writeSync(fd, bytes, written);
      });
      size += bytes.length;
    },
    close() {
      if (!isOpen) return;
      isOpen = false;
      closeSync(fd);
      rmSync(path, { force: true });
    },
  };
}
