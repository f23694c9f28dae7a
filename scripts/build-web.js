// Builds the library for browsers into dist/web: a module for each source file, so that the bundler of whoever uses it
// can leave out what a page does not need, and keep the rest of the formats in chunks that load on demand.
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import { declarations } from './build-library.js';
import { root } from './paths.js';

const dir = join(root, 'dist/web');
const BUFFER = join(root, 'src/web/buffer.ts');

/** A string literal, and the two places in the option table where one is a flag's help. */
const LITERAL = String.raw`(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")`;
const HELP = new RegExp(
  String.raw`(\b(?:toggle|choice|valued)(?:<[^(]+>)?\(\s*${LITERAL},\s*|description:\s*)${LITERAL}`,
  'g',
);

/** A WebAssembly module without its custom sections, which hold the names of functions for profilers. */
function withoutNames(wasm) {
  const kept = [wasm.subarray(0, 8)];
  for (let start = 8, end; start < wasm.length; start = end) {
    let size = 0;
    end = start + 1;
    for (let shift = 0, more = true; more; shift += 7, end++) {
      size |= (wasm[end] & 0x7f) << shift;
      more = wasm[end] >= 0x80;
    }
    end += size;
    if (wasm[start] !== 0) kept.push(wasm.subarray(start, end));
  }
  return Buffer.concat(kept);
}

const forBrowsers = {
  name: 'for-browsers',
  resolveId(id, importer) {
    if (id === 'node:buffer' || id === 'buffer') return BUFFER;
    if (isBuiltin(id)) throw new Error(`${importer} imports ${id}, which browsers lack`);
    return null;
  },
  // Only the command writes for a terminal.
  load: (id) => (/src[\\/]formats[\\/](?:table|vertical)[\\/]/.test(id) ? 'export {};' : null),
  // Only the entry has side effects, so an import of no names does nothing but make other bundlers warn.
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) chunk.code = chunk.code.replace(/^import "[^"]+";\n/gm, '');
  },
  transform(code, id) {
    if (/src[\\/](?:engine[\\/]options[\\/]|validate[\\/]options\.)/.test(id)) return code.replace(HELP, "$1''");
    if (!/src[\\/]kernel[\\/]built[\\/]/.test(id)) return null;
    return code.replace(/AGFzbQ[\w+/=]+/, (base64) => withoutNames(Buffer.from(base64, 'base64')).toString('base64'));
  },
};

/** npm packs no folder that is named node_modules. */
const fileName = ({ name }) => `${name.replace(/^.*node_modules\//, 'packages/').replace(/^src\//, '')}.js`;

export async function buildWeb({ cwd, checks, transform }, licences) {
  const input = 'src/web/index.ts';
  const inject = { Buffer: [BUFFER, 'Buffer'], setImmediate: [join(root, 'src/web/immediate.ts'), 'setImmediate'] };
  const [types] = await Promise.all([
    declarations({ cwd, platform: 'node' }, input),
    build({
      cwd,
      checks,
      input,
      platform: 'browser',
      plugins: [forBrowsers, licences],
      transform: { ...transform, target: 'es2022', inject },
      output: {
        format: 'es',
        dir,
        preserveModules: true,
        preserveModulesRoot: root,
        entryFileNames: fileName,
        comments: false,
      },
    }),
  ]);
  writeFileSync(join(dir, 'web/index.d.ts'), types);
  writeFileSync(join(dir, 'package.json'), `${JSON.stringify({ type: 'module', sideEffects: ['./web/index.js'] })}\n`);
}
