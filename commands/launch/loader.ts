// Loads the command from dist/cli.
import { closeSync, openSync, readSync } from 'node:fs';
import { sep } from 'node:path';
import { Bundle } from './bundle.js';

export { packBytecode } from './bytecode.js';

/** All files are read into this, since fresh pages cost more than the reading does. Only the part in use costs memory. */
let scratch = Buffer.allocUnsafeSlow(2 * 1024 * 1024);

function read(name: string): Buffer {
  const fd = openSync(__dirname + sep + name, 'r');
  try {
    for (let size = 0; ; ) {
      const count = readSync(fd, scratch, size, scratch.length - size, size);
      if (count === 0) return scratch.subarray(0, size);
      size += count;
      if (size === scratch.length) scratch = Buffer.concat([scratch], 2 * size);
    }
  } finally {
    closeSync(fd);
  }
}

export const { load, loaded } = new Bundle({ folder: __dirname, read, require: (id) => require(id) });
