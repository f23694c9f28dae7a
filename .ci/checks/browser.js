// Builds the example page with Vite and a tour of the library with esbuild, and runs both in Chromium.
// With a path as its argument, it saves a screenshot there.
import assert from 'node:assert/strict';
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { stringifyToBytes, write } from 'csvjet';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { openSite } from './browser/site.js';
import { tour } from './browser/tour.js';

const scratch = mkdtempSync(join(tmpdir(), 'csvjet-browser-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
const at = (name) => join(scratch, name);

await vite.build({ root: 'examples/browser', logLevel: 'warn', build: { outDir: at('site'), emptyOutDir: true } });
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

const MARKUP = '<img src=x onerror="document.title=1">';
const ROWS = [
  ['Größe', 'Preis', 'Notiz'],
  ['Zoë', '5 €', MARKUP],
  ['Müller', '7 €', 'süß'],
];
writeFileSync(
  at('prices.csv'),
  stringifyToBytes([...ROWS, ['a', 'b', 'c', 'd']], { delimiter: ';', encoding: 'windows-1252', fields: 'any' }),
);
for (const name of ['book.xlsx', 'a.csv.zip', 'a.csv.zst'])
  await write({ path: at(name) }, ROWS.slice(1), { header: ROWS[0] });
const block = Array.from(
  { length: 25_000 },
  (_, n) => `${String(n).padStart(8, '0')},"Oslo, Norway",2024-02-29,12.50\n`,
).join('');
writeFileSync(at('large.csv'), 'id,place,day,price\n');
let largeRows = 0;
for (; statSync(at('large.csv')).size < 200e6; largeRows += 25_000) appendFileSync(at('large.csv'), block);

async function checkTour(site) {
  const packed = gzipSync(`a,b,c,d\n${block}`);
  const files = {
    'two.csv.gz': [...packed, ...gzipSync('1,2,3,4\n')],
    'cut.csv.gz': [...packed.subarray(0, -3)],
    'wrong-sum.csv.gz': [...packed].with(-5, packed.at(-5) ^ 1),
    ...Object.fromEntries(['book.xlsx', 'a.csv.zip', 'a.csv.zst'].map((name) => [name, [...readFileSync(at(name))]])),
  };
  const expected = JSON.parse(await tour(files));
  assert.equal(expected.whole, true);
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
    const page = await site.open(path);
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

async function checkExample(site) {
  const page = await site.open('index.html');
  const texts = (selector) => page.locator(selector).allTextContents();
  async function choose(name) {
    await page.setInputFiles('input', at(name));
    await page.waitForFunction(() => !document.querySelector('#status').textContent.endsWith('…'));
    return [await page.textContent('#status'), ...(await texts('#detected td'))];
  }
  async function download() {
    const [saved] = await Promise.all([page.waitForEvent('download'), page.click('button')]);
    return readFileSync(await saved.path());
  }
  const csv = Buffer.from(stringifyToBytes(ROWS));

  assert.deepEqual(await choose('prices.csv'), ['prices.csv. Rows: 3. Faults: 1.', 'csv', 'windows-1252', '";"']);
  assert.deepEqual(await texts('#rows th, #rows td'), ROWS.flat());
  assert.match((await texts('#faults li')).join(), /^Line 4: /);
  assert.equal(await page.locator('img').count(), 0);
  assert.deepEqual(await download(), csv);
  if (process.argv[2]) await page.screenshot({ path: process.argv[2], fullPage: true });

  assert.deepEqual(await choose('book.xlsx'), ['book.xlsx. Rows: 2. Faults: 0.', 'xlsx', 'none', 'none']);
  assert.deepEqual(await download(), csv);

  await page.evaluate(() => {
    globalThis.peak = 0;
    setInterval(() => {
      globalThis.gc();
      globalThis.peak = Math.max(globalThis.peak, performance.memory.usedJSHeapSize);
    }, 200);
  });
  assert.deepEqual(await choose('large.csv'), [`large.csv. Rows: ${largeRows}. Faults: 0.`, 'csv', 'utf-8', '","']);
  const peak = await page.evaluate(() => globalThis.peak);
  assert.ok(peak > 0 && peak < 100e6, `200 MB of CSV took ${peak} bytes`);
  assert.ok((await download()).equals(readFileSync(at('large.csv'))));
  console.log(`browser: 200 MB of CSV held at most ${Math.round(peak / 1e6)} MB`);
}

const site = await openSite(at('site'));
try {
  await checkTour(site);
  await checkExample(site);
} finally {
  await site.close();
}
