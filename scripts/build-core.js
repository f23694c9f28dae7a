// Builds `csvjet/core` into dist/core: one module that is the same on every platform, and its twin for `require`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'rolldown';
import { declarations } from './build-library.js';
import { root } from './paths.js';

const dir = join(root, 'dist/core');
const BUFFER = join(root, 'src/core/buffer.ts');

const forCore = {
  name: 'for-core',
  resolveId: (id) => (id === 'node:buffer' ? BUFFER : null),
  // With the host a constant, the spelling of flags is left out.
  transform: (code, id) =>
    /base[\\/]mention\.ts$/.test(id)
      ? code.replace('let isLibrary = false', 'const isLibrary = true').replace('isLibrary = is;', '')
      : null,
};

export async function buildCore({ cwd, transform }) {
  const input = 'src/core/index.ts';
  const options = {
    cwd,
    input,
    platform: 'neutral',
    plugins: [forCore],
    treeshake: { moduleSideEffects: false },
    transform: { ...transform, target: 'es2022', inject: { Buffer: [BUFFER, 'Buffer'] } },
  };
  const output = (format, name) => ({ format, file: join(dir, name), comments: false });
  const [types] = await Promise.all([
    declarations({ cwd, platform: 'node' }, input),
    build({ ...options, output: output('es', 'index.js') }),
    build({ ...options, output: output('cjs', 'index.cjs') }),
  ]);
  for (const name of ['index.d.ts', 'index.d.cts']) writeFileSync(join(dir, name), types);
}
