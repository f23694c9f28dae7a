import type { FileSystem } from '../base/io/file-system.js';
import { quoted } from '../base/text.js';
import { needsNode } from './needs-node.js';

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
  ignoresCase: false,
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
