// Builds the WebAssembly kernels, then bundles the library into dist/lib and the command line into dist/cli.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildCommand } from './build-command.js';
import { buildKernels } from './build-kernels.js';
import { buildLibrary } from './build-library.js';
import { buildManual } from './build-manual.js';
import { root } from './paths.js';

const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Packages that most runs need are bundled, to save the time of finding them; the rest load on demand. */
const BUNDLED = ['commander', 'chalk', 'string-width'];
const onDemand = Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name));

await buildKernels();
rmSync(join(root, 'dist'), { recursive: true, force: true });
const shared = {
  cwd: root,
  platform: 'node',
  external: (id) => onDemand.some((name) => id === name || id.startsWith(`${name}/`)),
  transform: { target: 'node20', define: { CSVJET_VERSION: JSON.stringify(manifest.version) } },
};
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' };
await buildLibrary(shared, output);
await buildCommand(shared, output);
await buildManual(shared, output, { version: manifest.version, withReference: process.argv.includes('--reference') });
