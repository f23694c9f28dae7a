import { closeSync, constants, openSync, rmSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { attempt } from '../base/errors.js';
import type { ScratchFile } from '../base/io/file-system.js';
import { readAt } from './file-source.js';
import { isWindows } from './system.js';
import { temporaryName } from './temporary.js';

/** libuv's flags for Windows, which Node passes on but does not name: delete on closing, and share with nobody. */
const [UV_FS_O_TEMPORARY, UV_FS_O_EXLOCK] = [0x40, 0x10000000];

/** Opens a new file that no other program can open, and that no way out leaves behind, not even being killed. */
function openPrivately(path: string): number {
  const flags = constants.O_CREAT | constants.O_EXCL | constants.O_RDWR;
  if (isWindows) return openSync(path, flags | UV_FS_O_TEMPORARY | UV_FS_O_EXLOCK, 0o600);
  const fd = openSync(path, flags, 0o600);
  try {
    unlinkSync(path);
  } catch {
    // Some file systems keep the name of an open file; `close` removes it there.
  }
  return fd;
}

export function openScratchFile(name: string): ScratchFile {
  const folder = process.getBuiltinModule('node:os').tmpdir();
  const path = join(folder, temporaryName());
  const fd = attempt('make a temporary file', folder, () => openPrivately(path));
  let size = 0;
  let isOpen = true;
  return {
    get size() {
      return size;
    },
    readAt: (into, position) => readAt(fd, name, into, position),
    append(bytes) {
      attempt(`write a temporary file (${isWindows ? 'TEMP' : 'TMPDIR'} names its folder)`, name, () => {
        for (let written = 0; written < bytes.length; ) written += writeSync(fd, bytes, written);
      });
      size += bytes.length;
    },
    close() {
      if (!isOpen) return;
      isOpen = false;
      closeSync(fd);
      if (!isWindows) rmSync(path, { force: true });
    },
  };
}
