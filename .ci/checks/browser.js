// Builds the example page with Vite and a tour of the library with esbuild, and runs both in Chromium and Firefox.
// Its arguments may name just one: `chromium` or `firefox`.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { write } from 'csvjet';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { serve } from './browser/driver/site.js';
import { checkImportPage, checkLargeFile } from './browser/import-page.js';
import { tour } from './browser/tour.js';

const scratch = mkdtempSync(join(tmpdir(), 'csvjet-browser-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const at = (name) => join(scratch, name);

await vite.build({
  root: 'examples/browser',
  logLevel: 'warn',
  build: { outDir: at('site'), emptyOutDir: true, rolldownOptions: { checks: { bundlerTimings: false } } },
});
const { warnings } = await esbuild.build({
  entryPoints: ['.ci/checks/browser/probe.js'],
  outdir: at('site'),
  bundle: true,
  splitting: true,
  minify: true,
  format: 'esm',
});
assert.deepEqual(warnings, []);
writeFileSync(at('site/probe.html'), '<!doctype html><script type="module" src="probe.js"></script>');

const ROWS = [
  ['Größe', 'Preis'],
  ['Zoë', '5 €'],
];
for (const name of ['book.xlsx', 'a.csv.zip', 'a.csv.zst'])
  await write({ path: at(name) }, ROWS.slice(1), { header: ROWS[0] });
const block = Array.from(
  { length: 25_000 },
  (_, n) => `${String(n).padStart(8, '0')},"Oslo, Norway",2024-02-29,12.50\n`,
).join('');

async function checkTour(browser) {
  const packed = gzipSync(`a,b,c,d\n${block}`);
  const files = {
    'two.csv.gz': [...packed, ...gzipSync('1,2,3,4\n')],
    'cut.csv.gz': [...packed.subarray(0, -3)],
    'wrong-sum.csv.gz': [...packed].with(-5, packed.at(-5) ^ 1),
    ...Object.fromEntries(['book.xlsx', 'a.csv.zip', 'a.csv.zst'].map((name) => [name, [...readFileSync(at(name))]])),
  };
  const expected = JSON.parse(await tour(files));
  assert.deepEqual([expected.whole, ...expected.core], [true, true, true]);
  const inPage = (files) => globalThis.probe(files);
  const inWorker = (files) =>
    new Promise((resolve) => {
      const worker = new Worker('probe.js', { type: 'module' });
      worker.addEventListener('message', ({ data }) => resolve(data));
      worker.postMessage(files);
    });
  for (const [path, run] of [
    ['probe.html', inPage],
    ['probe.html', inWorker],
    ['probe.html?strict', inPage],
  ]) {
    const page = await browser.open(path);
    const { seen, kernels, globals, stack } = await page.evaluate(run, files);
    assert.equal(stack, undefined);
    assert.deepEqual(JSON.parse(seen), expected);
    assert.deepEqual(globals, ['undefined', 'undefined']);
    assert.equal(kernels > 0, !path.endsWith('strict'), `${kernels} kernels started in ${path}`);
    await assert.rejects(
      page.evaluate(() => globalThis.csvjet.read({ path: 'a.csv' })),
      /"a.csv" needs Node/,
    );
    await page.close();
  }
}

const site = await serve(at('site'));
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : ['chromium', 'firefox']) {
    mkdirSync(at(name));
    const browser = await site.launch(name, at(name));
    try {
      await checkTour(browser);
      await checkImportPage(browser, at);
      if (name === 'chromium') await checkLargeFile(browser, at);
      console.log(`browser: the library and the import page work in ${name}`);
    } finally {
      await browser.close();
    }
  }
} finally {
  site.close();
}
