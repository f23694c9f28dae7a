import { writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';
import { parseAst } from 'rolldown/parseAst';
import { dts } from 'rolldown-plugin-dts';
import { asciiOnly, plainDeclarations, plainExports } from './build-for-v8.js';
import { withoutRequiredBuiltins } from './build-packages.js';
import { root } from './paths.js';

const dir = join(root, 'dist/lib');

/** These and their imports go into one file, which loads much faster than many. */
const ENGINE = /src[\\/](formats[\\/]csv[\\/]|api[\\/](parse|read|column|writer)\.ts)/;

/** The files, under src, that may declare public types. Their exports need explicit annotations. */
const PUBLIC_FILES =
  /^(?:node\/(?:index|streams)|web\/index|base\/(?:errors|events|options|format|rules)|(?:api|core)\/.+|sniff\/result|validate\/report|reports\/diff-summary)\./;

function isInternal(id, importer) {
  if (!importer || !id.startsWith('.')) return false;
  return !PUBLIC_FILES.test(relative(join(root, 'src'), resolve(dirname(importer), id)).replaceAll(sep, '/'));
}

/** Lets each optional property be `undefined` under `exactOptionalPropertyTypes` too, as it may be when the program runs. */
function withUndefined(code) {
  const insertions = [];
  (function visit(node) {
    if (node?.type === 'TSPropertySignature' && node.optional) {
      const { type, start, end } = node.typeAnnotation.typeAnnotation;
      if (type === 'TSFunctionType') insertions.push([start, '('], [end, ') | undefined']);
      else if (!code.slice(start, end).endsWith('undefined')) insertions.push([end, ' | undefined']);
    }
    if (typeof node === 'object' && node) Object.values(node).forEach(visit);
  })(parseAst(code, { lang: 'dts' }));
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), code);
}

/** Lets a project without `@types/node` use the declarations: only the two Node streams then have no type. */
function withoutNodeTypes(code) {
  const disposable = code.includes('AsyncDisposable') ? '/// <reference lib="esnext.disposable" />\n' : '';
  return disposable + code.replace(/^import .*["']node:/gm, '// @ts-ignore\n$&');
}

/** The declarations, made from each file's own annotations, which is far quicker than running the compiler. */
export async function declarations({ cwd, platform }, index = 'src/node/index.ts') {
  const { output } = await build({
    cwd,
    platform,
    input: { index },
    external: isInternal,
    treeshake: { moduleSideEffects: false },
    checks: { bundlerTimings: false },
    plugins: [dts({ oxc: true, emitDtsOnly: true, sourcemap: false })],
    output: { format: 'es', dir },
    write: false,
  });
  const { code } = output.find(({ fileName }) => fileName.endsWith('.d.ts'));
  const leak = /^import .*["']\..*/m.exec(code);
  if (leak) throw new Error(`a public type uses an internal one: ${leak[0]}`);
  return withoutNodeTypes(withUndefined(code));
}

/**
 * Bundles the library into dist/lib, with the bundler's options that it shares with the command line. The ES module
 * only passes on the CommonJS one's names, so that a program that uses both has one `CsvjetError`.
 */
export async function buildLibrary(shared, output) {
  const input = { index: 'src/node/index.ts', 'csvjet-worker': 'src/node/worker.ts' };
  const [code, types] = await Promise.all([
    build({
      ...shared,
      plugins: [...shared.plugins, withoutRequiredBuiltins, plainDeclarations, asciiOnly, plainExports],
      input,
      output: { ...output, dir, comments: false, codeSplitting: { groups: [{ name: 'engine', test: ENGINE }] } },
    }),
    declarations(shared),
  ]);
  const { exports } = code.output.find(({ fileName }) => fileName === 'index.cjs');
  writeFileSync(join(dir, 'index.js'), `export { ${exports.join(', ')} } from './index.cjs';\n`);
  writeFileSync(join(dir, 'index.d.cts'), types);
  writeFileSync(join(dir, 'index.d.ts'), "export * from './index.cjs';\n");
}
