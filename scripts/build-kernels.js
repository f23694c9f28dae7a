// Compiles each AssemblyScript entry point into a module that exports its WebAssembly as base64, which any bundler
// can carry. An entry point's parts are in a folder of its name, and shared code is in `lib`.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFresh, root } from './paths.js';

const sources = join(root, 'src/kernel/assembly');
const built = join(root, 'src/kernel/built');
const FLAGS = '-O3 --shrinkLevel 0 --noAssert --runtime stub --enable simd --use abort= --debug'.split(' ');

/** A decorator on a function is not TypeScript, and would keep the linter out, so the sources put it in a comment. */
function readSource(name) {
  const path = join(sources, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;
}

async function compile(entry) {
  const { default: asc } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await asc.main([entry, '--baseDir', sources, '-o', 'kernel.wasm', ...FLAGS], {
    readFile: readSource,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return Buffer.from(binary);
}

export async function buildKernels() {
  mkdirSync(built, { recursive: true });
  for (const entry of readdirSync(sources).filter((name) => name.endsWith('.ts'))) {
    const target = join(built, entry);
    if (
      isFresh(target, [
        ...[entry, entry.replace(/\.ts$/, ''), 'lib'].map((name) => join(sources, name)),
        import.meta.filename,
      ])
    )
      continue;
    const base64 = (await compile(entry)).toString('base64');
    writeFileSync(target, `const wasm: string = '${base64}';\nexport default wasm;\n`);
  }
}
