// The published package has no dependencies to install: npm loses them in a global install from git (see prepare.js).
// Other people's packages are bundled into dist/packages instead, where the command and the library both load them.
import { isBuiltin } from 'node:module';
import { join, relative } from 'node:path';
import { build } from 'rolldown';
import { root } from './paths.js';

/** Bundled with the code that uses them: those that most runs need, and those of which only small parts are used. */
const INLINED = /^(?:commander|chalk|string-width|hyparquet|@noble\/hashes)\b/;

const PACKAGE_NAME = /^[@a-z][\w@/.-]*$/;
const OWN_REQUIRE = 'const require = createRequire(import.meta.url);';

const fileOf = (id) => `package-${id.replace(/\W/g, '-')}.cjs`;

/** In someone's ES module bundle there is no `require` to load Node's own modules with. */
export const withoutRequiredBuiltins = {
  name: 'without-required-builtins',
  renderChunk: (code) =>
    code.replace(/(?<![\w$.])require\("([\w:/]+)"\)/g, (call, id) =>
      isBuiltin(id) ? `process.getBuiltinModule("${id}")` : call,
    ),
};

export class Packages {
  #ids = new Set();

  /** Points our imports of a package at its file in dist/packages, and notes that the file is needed. */
  plugin = {
    name: 'packages',
    // The bundler does not follow a `require` of the source's own making.
    transform: (code) => (code.includes(OWN_REQUIRE) ? code.replaceAll(OWN_REQUIRE, '') : null),
    resolveId: (id, importer) => {
      const isOurs = importer && !relative(root, importer).includes('node_modules');
      if (!isOurs || !PACKAGE_NAME.test(id) || isBuiltin(id) || INLINED.test(id)) return null;
      this.#ids.add(id);
      return { id: `../packages/${fileOf(id)}`, external: true };
    },
  };

  /** Writes each file that is needed. It exports just what a `require` of its package gives. */
  async build(plugins, output) {
    const entries = new Map([...this.#ids].sort().map((id) => [join(root, fileOf(id)), id]));
    const reexport = {
      name: 'reexport',
      resolveId: (path) => (entries.has(path) ? path : null),
      load: (path) => (entries.has(path) ? `module.exports = require('${entries.get(path)}');` : null),
    };
    await build({
      cwd: root,
      platform: 'node',
      input: [...entries.keys()],
      plugins: [reexport, withoutRequiredBuiltins, ...plugins],
      output: { ...output, dir: 'dist/packages', chunkFileNames: 'package-[hash].cjs', comments: false },
    });
  }
}
