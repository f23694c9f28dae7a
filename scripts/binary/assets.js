// Gathers what the executable holds: the files of dist/cli and dist/packages as they are, and a script to load them.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'rolldown';
import { section } from '../licences.js';
import { manifest, root } from '../paths.js';

function bundleLauncher(file, entry) {
  return build({
    cwd: root,
    platform: 'node',
    input: 'commands/launch/executable.ts',
    transform: { define: { CSVJET_ENTRY: JSON.stringify(entry) } },
    output: { file, format: 'cjs' },
  });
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
  for (const part of ['dist/cli', 'dist/packages']) cpSync(join(root, part), folder, { recursive: true });
  await bundleLauncher(script, './main.cjs');
  await bundleLauncher(join(folder, 'executable-worker.cjs'), './work.cjs');
  return [
    section(`csvjet ${manifest.version} (${manifest.license})`, readFileSync(join(root, 'LICENSE'), 'utf8')),
    readFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8'),
    section(`Node.js ${process.version}`, nodeLicence()),
  ].join('');
}
