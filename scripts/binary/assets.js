// Gathers what the executable holds: dist/cli as it is, and bundles of the packages that it loads on demand.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'rolldown';
import { Licences, section } from '../licences.js';
import { isDependency, manifest } from '../manifest.js';
import { root } from '../paths.js';

const SHARED = { cwd: root, platform: 'node' };

/** Looks for any call on a package's name, since the bundler leaves a `createRequire(…)(name)` with no `require`. */
function requiredPackages(folder) {
  const ids = readdirSync(folder)
    .filter((name) => name.endsWith('.cjs'))
    .flatMap((name) => [...readFileSync(join(folder, name), 'utf8').matchAll(/\(["'`]([\w@/.-]+)["'`]\)/g)])
    .map(([, id]) => id);
  const unseen = Object.keys(manifest.dependencies).filter(
    (name) => !ids.some((id) => `${id}/`.startsWith(`${name}/`)),
  );
  if (unseen.length > 0) throw new Error(`dist/cli does not seem to load these dependencies: ${unseen.join(', ')}`);
  return [...new Set(ids.filter(isDependency))];
}

/** Bundles each of `ids` into a file that exports just what `require(id)` gives. Returns the files' names by id. */
async function bundlePackages(ids, dir, licences) {
  const names = ids.map((id) => [id, `package-${id.replace(/\W/g, '-')}`]);
  const entries = new Map(names.map(([id, name]) => [join(root, `${name}.cjs`), id]));
  const reexport = {
    name: 'reexport',
    resolveId: (path) => (entries.has(path) ? path : null),
    load: (path) => (entries.has(path) ? `module.exports = require('${entries.get(path)}');` : null),
  };
  await build({
    ...SHARED,
    input: [...entries.keys()],
    plugins: [reexport, licences.plugin],
    output: { dir, format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'package-[hash].cjs', comments: false },
  });
  return Object.fromEntries(names.map(([id, name]) => [id, `${name}.cjs`]));
}

function bundleLauncher(file, entry, packages) {
  const define = { CSVJET_ENTRY: JSON.stringify(entry), CSVJET_PACKAGES: JSON.stringify(packages) };
  const input = 'commands/launch/executable.ts';
  return build({ ...SHARED, input, transform: { define }, output: { file, format: 'cjs' } });
}

function nodeLicence() {
  const places = ['LICENSE', '../LICENSE', '../share/doc/node/LICENSE', '../share/doc/nodejs/copyright'];
  const file = places.map((place) => join(dirname(process.execPath), place)).find(existsSync);
  if (file) return readFileSync(file, 'utf8');
  console.error("This Node's licence file was not found. Add it to the executable's before you pass that on.");
  return `See https://github.com/nodejs/node/blob/${process.version}/LICENSE`;
}

/** Writes the executable's script to `script` and its assets to `folder`. Returns the licences of all that it holds. */
export async function gatherAssets(script, folder) {
  const licences = new Licences();
  cpSync(join(root, 'dist/cli'), folder, { recursive: true });
  const packages = await bundlePackages(requiredPackages(folder), folder, licences);
  await bundleLauncher(script, './main.cjs', packages);
  await bundleLauncher(join(folder, 'executable-worker.cjs'), './work.cjs', packages);
  return [
    section(`csvjet ${manifest.version} (${manifest.license})`, readFileSync(join(root, 'LICENSE'), 'utf8')),
    readFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8'),
    licences.text(),
    section(`Node.js ${process.version}`, nodeLicence()),
  ].join('');
}
