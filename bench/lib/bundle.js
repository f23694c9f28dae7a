// Prints the bytes that a page loads for `parse` and `stringify`. Usage: node bench/lib/bundle.js [--files]
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '../..');
const { metafile, outputFiles } = await build({
  stdin: { contents: "export { parse, stringify } from 'csvjet';", resolveDir: root },
  absWorkingDir: root,
  ...{ bundle: true, splitting: true, minify: true, format: 'esm', outdir: 'out', metafile: true, write: false },
});

// A set's loop also visits what is added during it.
const loaded = new Set(['out/stdin.js']);
for (const name of loaded) {
  for (const { path, kind } of metafile.outputs[name].imports) if (kind === 'import-statement') loaded.add(path);
}
const code = Buffer.concat(
  outputFiles
    .filter(({ path }) => [...loaded].some((name) => path === join(root, name)))
    .map(({ contents }) => contents),
);
console.log(
  `parse and stringify: ${Math.round(code.length / 1000)} KB minified, ${Math.round(gzipSync(code).length / 1000)} KB gzipped`,
);
const stdin = { contents: "export * from 'csvjet/core';", resolveDir: root };
const [core] = (await build({ stdin, bundle: true, minify: true, format: 'esm', write: false })).outputFiles;
console.log(`csvjet/core, all of it: ${(gzipSync(core.contents).length / 1000).toFixed(1)} KB gzipped (goal: 15)`);
if (process.argv.includes('--files')) {
  const inputs = [...loaded].flatMap((name) => Object.entries(metafile.outputs[name].inputs));
  for (const [path, { bytesInOutput }] of inputs.sort((a, b) => b[1].bytesInOutput - a[1].bytesInOutput))
    console.log(bytesInOutput, path);
}
