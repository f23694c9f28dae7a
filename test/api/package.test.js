import { join } from 'node:path';
import * as library from 'csvjet';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { project, runNode } from './support.js';

function runModule(script, files = {}, flags = []) {
  return JSON.parse(runNode([...flags, 'main.mjs'], project({ ...files, 'main.mjs': script })));
}

test('exports these names, which every later release must keep', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'CsvjetError column convert createParseStream createRewindableBuffer createStringifyStream createWebParseStream ' +
      'createWebStringifyStream diff draftConfig draftSchema draftSql openIndexed openReader openWriter parse read sniff ' +
      'stringify stringifyToBytes validate validatePackage write',
  );
});

test('is one library to import and to require, changes nothing on loading, and loads no package', () => {
  const found = runModule(`
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    const state = () => [Reflect.ownKeys(globalThis), process.eventNames(), process.getActiveResourcesInfo()].flat().map(String);
    await new Promise(setImmediate);
    const before = state();
    const required = require('csvjet');
    const after = state();
    const imported = await import('csvjet');
    await imported.read({ text: imported.stringify(imported.parse('a,b\\n1,2\\n').records) });
    console.log(JSON.stringify({
      changes: after.filter((item) => !before.includes(item)),
      different: Object.keys({ ...imported, ...required }).filter((name) => imported[name] !== required[name]),
      packages: Object.keys(require.cache).filter((path) =>
        !/dist.lib/.test(path) || /commander|chalk|cli-table3/.test(require('node:fs').readFileSync(path, 'utf8'))),
    }));`);
  expect(found).toEqual({ changes: [], different: [], packages: [] });
});

test('a kept cell holds nothing else in memory, and streaming holds nothing at all', () => {
  const { kept, early, late } = runModule(
    `
    import { openReader, parse } from 'csvjet';
    function used() {
      gc();
      gc();
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      return heapUsed + arrayBuffers;
    }
    const block = (from) => Array.from({ length: 1000 }, (_, n) =>
      [from + n, 'a value of some length ' + (from + n), 'é'.repeat(20) + n, 'x'.repeat(150)] + '\\n').join('');
    async function* chunks() {
      for (let from = 0; from < 150_000; from += 1000) yield block(from);
    }
    const kept = [];
    const sizes = [];
    for await (const { cells, index } of (await openReader(chunks())).entries()) {
      if (index % 200 === 0) kept.push(...cells.slice(0, 3));
      if (index === 20_000 || index === 140_000) sizes.push(used());
    }
    for (let round = 0; round < 50; round++) kept.push(parse(block(round)).rows[0][1], parse(block(round)).cell(5, 1));
    const holding = used();
    kept.length = 0;
    console.log(JSON.stringify({ kept: holding - used(), early: sizes[0], late: sizes[1] }));`,
    {},
    ['--expose-gc'],
  );
  // The cells themselves take about 100 kB, and their input 35 MB.
  expect(kept).toBeLessThan(2_000_000);
  expect(late - early).toBeLessThan(3_000_000);
});

function typeFaults(names, options) {
  const files = names.map((name) => join(import.meta.dirname, name));
  const all = { strict: true, noEmit: true, target: 'es2023', ...options };
  const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(all, '.').options);
  const paths = program.getSourceFiles().map(({ fileName }) => fileName);
  expect(paths).toContainEqual(expect.stringMatching(/dist.*index\.d\.c?ts/));
  expect(paths.some((path) => path.includes('@types/node'))).toBe(options.types.length > 0);
  const ours = program.getSourceFiles().filter(({ fileName }) => !fileName.includes('node_modules'));
  return ts.formatDiagnostics(
    ours.flatMap((file) => ts.getPreEmitDiagnostics(program, file)),
    ts.createCompilerHost({}),
  );
}

test('has types that infer rows and refuse misuse, for import and for require', () => {
  expect(typeFaults(['types.mts', 'types.cts'], { module: 'nodenext', types: ['node'] })).toBe('');
});

test.each([[[]], [['browser']]])('has types for a browser project, with the conditions %j', (customConditions) => {
  const options = { module: 'esnext', moduleResolution: 'bundler', exactOptionalPropertyTypes: true, types: [] };
  expect(typeFaults(['types-web.mts'], { ...options, customConditions })).toBe('');
});
