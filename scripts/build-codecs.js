// Copies the WebAssembly of three packages into modules that export it as base64, as the kernels' modules do.
// src/compression drives it directly, since the packages' own wrappers read a file beside the code (zstd-wasm), pass
// over errors (zstddec), or stop after the first stream (xz-decompress). Their versions are pinned for that reason.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.js';

const CODECS = {
  'zstd-encoder': ['@bokuweb/zstd-wasm', 'dist/common/zstd.wasm'],
  'zstd-decoder': ['zstddec', 'dist/zstddec-stream.mjs'],
  'xz-decoder': ['xz-decompress', 'dist/package/xz-decompress.js'],
};
const EMBEDDED_MODULE = /AGFzbQ[\w+/=]+/;

export function buildCodecs(licences) {
  for (const [name, [id, file]] of Object.entries(CODECS)) {
    const folder = join(root, 'node_modules', id);
    const bytes = readFileSync(join(folder, file));
    const base64 = file.endsWith('.wasm') ? bytes.toString('base64') : EMBEDDED_MODULE.exec(bytes.toString())[0];
    const code = `const wasm: string = '${base64}';\nexport default wasm;\n`;
    writeFileSync(join(root, 'src/kernel/built', `${name}.ts`), code);
    licences.add(folder);
  }
}
