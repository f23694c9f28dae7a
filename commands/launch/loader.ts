// Loads the bundle's files with the bytecode that the build saved beside them, which spares a short run a third of
// its time. V8 refuses bytecode from another version of itself, and then compiles the source as usual.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

interface Loaded {
  script: Script;
  module: { exports: unknown };
}

export const loaded = new Map<string, Loaded>();

function readBytecode(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** A `require` for the bundle: its own files are named `./name.cjs`, and everything else is left to Node. */
export function load(id: string): unknown {
  if (!id.startsWith('./')) return require(id);
  const filename = join(__dirname, id);
  let entry = loaded.get(filename);
  if (!entry) {
    const source = `(function(exports,require,module,__filename,__dirname){${readFileSync(filename, 'utf8')}\n})`;
    const script = new Script(source, { filename, cachedData: readBytecode(`${filename}.bytecode`) });
    entry = { script, module: { exports: {} } };
    loaded.set(filename, entry);
    script.runInThisContext()(entry.module.exports, load, entry.module, filename, __dirname);
  }
  return entry.module.exports;
}
