// Builds the WebAssembly kernels, then bundles the library into dist/lib, dist/web and dist/core, and the command line into dist/cli.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildCodecs } from './build-codecs.js';
import { buildCommand, saveBytecode } from './build-command.js';
import { buildCore } from './build-core.js';
import { buildKernels } from './build-kernels.js';
import { buildLibrary } from './build-library.js';
import { buildManual } from './build-manual.js';
import { Packages } from './build-packages.js';
import { buildWeb } from './build-web.js';
import { Licences } from './licences.js';
import { manifest, root } from './paths.js';

const licences = new Licences();
const packages = new Packages();

await buildKernels();
buildCodecs(licences);
rmSync(join(root, 'dist'), { recursive: true, force: true });
const shared = {
  cwd: root,
  platform: 'node',
  // The registry loads every format's decoder on demand, and some code has CSV's at hand anyway.
  checks: { ineffectiveDynamicImport: false },
  plugins: [packages.plugin, licences.plugin],
  transform: { target: 'node20', define: { CSVJET_VERSION: JSON.stringify(manifest.version) } },
};
const output = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' };
await buildLibrary(shared, output);
await buildWeb(shared, licences.plugin);
await buildCore(shared);
await buildCommand(shared, output);
await packages.build([licences.plugin], output);
saveBytecode();
writeFileSync(join(root, 'dist/THIRD-PARTY-LICENSES.txt'), licences.text());
await buildManual(shared, output, { version: manifest.version, withReference: process.argv.includes('--reference') });
