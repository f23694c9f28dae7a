import type { FileSystem, ScratchFile } from '../base/io/file-system.js';
import { quoted } from '../base/text.js';
import { needsNode } from './needs-node.js';

const BLOCK_SIZE = 256 * 1024;

function scratchInMemory(): ScratchFile {
  const blocks: Uint8Array[] = [];
  let size = 0;
  return {
    get size() {
      return size;
    },
    append(bytes) {
      for (let done = 0; done < bytes.length; ) {
        const at = size % BLOCK_SIZE;
        if (at === 0) blocks.push(new Uint8Array(BLOCK_SIZE));
        const part = bytes.subarray(done, done + BLOCK_SIZE - at);
        blocks[blocks.length - 1].set(part, at);
        done += part.length;
        size += part.length;
      }
    },
    readAt(into, position) {
      const count = Math.max(Math.min(into.length, size - position), 0);
      for (let done = 0; done < count; ) {
        const at = (position + done) % BLOCK_SIZE;
        const part = blocks[Math.floor((position + done) / BLOCK_SIZE)].subarray(at, at + count - done);
        into.set(part, done);
        done += part.length;
      }
      return count;
    },
    close() {
      blocks.length = 0;
    },
  };
}

const refuse = (path: string): never =>
  needsNode(
    `the path ${quoted(path)}`,
    'read a File, a Blob or a Response, write to a WritableStream, and give a schema as an object',
  );

/** There are no files to name. What remains of paths is for the names of sources, and of the members of archives. */
export const fileSystem: FileSystem = {
  paths: {
    sep: '/',
    basename: (path) => path.slice(path.lastIndexOf('/') + 1),
    isAbsolute: () => false,
    normalize: (path) => path,
    dirname: refuse,
    join: refuse,
    relative: refuse,
    resolve: refuse,
  },
  scratch: async () => scratchInMemory(),
  status: () => undefined,
  identity: () => undefined,
  isDescriptor: () => false,
  isLink: () => false,
  open: async (spec) => refuse('path' in spec ? spec.path : spec.name),
  pathOfUrl: ({ pathname }) => refuse(pathname),
  realPath: refuse,
  list: refuse,
  checkReadable: refuse,
  checkWritable: refuse,
  read: refuse,
  moveAside: refuse,
  replace: refuse,
  takeTurn: refuse,
  makeFolder: refuse,
  urlOfPath: refuse,
};
