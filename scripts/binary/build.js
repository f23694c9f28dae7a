// Makes build/csvjet, one executable, from dist/cli and the Node that runs this script.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, relative } from 'node:path';
import { install } from '../install.js';
import { manifest, root } from '../paths.js';
import { gatherAssets } from './assets.js';

const NAME = process.platform === 'win32' ? 'csvjet.exe' : 'csvjet';
const LICENCES = 'csvjet-LICENSES.txt';
const work = join(root, 'build/binary');
const [script, assetFolder, candidate] = ['executable.cjs', 'assets', NAME].map((name) => join(work, name));

async function pack() {
  install(import.meta.dirname);
  const { default: sea } = createRequire(import.meta.url)('@yao-pkg/pkg/lib-es5/sea.js');
  // pkg runs `node`, which must be this one, and `npx postject` in a temporary folder. From this folder, npx finds
  // the locked postject and downloads nothing.
  const temporary = join(import.meta.dirname, 'node_modules/.cache');
  const PATH = dirname(process.execPath) + delimiter + process.env.PATH;
  Object.assign(process.env, { PATH, TMPDIR: temporary, TEMP: temporary, TMP: temporary, npm_config_yes: 'false' });
  const platform = { darwin: 'macos', win32: 'win' }[process.platform] ?? process.platform;
  const assets = Object.fromEntries(readdirSync(assetFolder).map((name) => [name, join(assetFolder, name)]));
  await sea(script, {
    useLocalNode: true,
    signature: true,
    targets: [{ nodeRange: `node${process.versions.node}`, platform, arch: process.arch, output: candidate }],
    seaConfig: { assets },
  });
}

/** pkg reports success even when it could not put the script in, and leaves a plain Node. */
function tryOut() {
  const run = (args, input) => execFileSync(candidate, args, { input, cwd: work });
  if (run(['--version']).toString().trim() !== manifest.version)
    throw new Error('postject could not put csvjet into Node');
  const table = readFileSync(join(root, 'examples/cities.csv'));
  const workbook = run(['convert', '--to', 'xlsx'], table);
  if (!run(['convert', '--to', 'csv'], workbook).equals(table)) throw new Error('the executable changes a table');
}

/** The executable is a copy of this Node, so Node must be one file that has room for a script. */
function checkNode() {
  const { node_shared: isShared, single_executable_application: takesScript } = process.config.variables;
  if (!isShared && takesScript) return;
  const fault = isShared ? 'keeps its code in a shared library, libnode' : 'was built without single executables';
  console.error(`csvjet: cannot build the executable: ${process.execPath} ${fault}`);
  console.error('hint: run `npm run binary` with a Node from nodejs.org');
  process.exit(2);
}

checkNode();
const target = join(root, 'build', NAME);
for (const path of [work, target]) rmSync(path, { recursive: true, force: true });
mkdirSync(work, { recursive: true });
const licences = await gatherAssets(script, assetFolder);
for (const folder of [assetFolder, dirname(target)]) writeFileSync(join(folder, LICENCES), licences);
await pack();
tryOut();
renameSync(candidate, target);
rmSync(work, { recursive: true });
console.error(`Built ${relative(root, target)}`);
