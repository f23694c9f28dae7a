import { sep } from 'node:path';
import { Script } from 'node:vm';
import { unpackBytecode } from './bytecode.js';

/** Where a bundle's files are kept: in a folder, or inside the executable. */
export interface Home {
  folder: string;
  /** The bytes are valid until the next call. Throws if the bundle has no such file. */
  read(name: string): Buffer;
  /** Loads Node's own modules, and packages. */
  require(id: string): unknown;
}

/** Loads the command's files with the bytecode that the build saved, which spares a short run a third of its time. */
export class Bundle {
  readonly loaded = new Map<string, { script: Script; module: { exports: unknown } }>();

  constructor(private readonly home: Home) {}

  /** A `require` for the bundle, whose own files are named `./name.cjs`. */
  readonly load = (id: string): unknown => {
    if (!id.startsWith('./')) return this.home.require(id);
    const name = id.slice(2);
    let entry = this.loaded.get(name);
    if (!entry) {
      const { folder } = this.home;
      const filename = folder + sep + name;
      const source = `(function(exports,require,module,__filename,__dirname){${this.home.read(name)}\n})`;
      const script = new Script(source, { filename, cachedData: this.bytecodeOf(name) });
      entry = { script, module: { exports: {} } };
      this.loaded.set(name, entry);
      script.runInThisContext()(entry.module.exports, this.load, entry.module, filename, folder);
    }
    return entry.module.exports;
  };

  private bytecodeOf(name: string): Buffer | undefined {
    try {
      return unpackBytecode(this.home.read(`${name}.bytecode`));
    } catch {
      return undefined;
    }
  }
}
