// Times csvjet and Papa Parse on files in Debian's Chromium, by the page's own clock, each run in a new page.
// Usage: node bench/peers/browser.js FILE...
import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';

const RUNS = 3;
const PAIRS = { streaming: ['csvjet-batches', 'papaparse'], holding: ['csvjet-whole', 'papaparse-whole'] };

// The package is named by path, since bench/ is a package of its own.
const alias = { csvjet: join(import.meta.dirname, '../../dist/web/web/index.js') };
const entryPoints = [join(import.meta.dirname, 'browser-page.js')];
const { outputFiles } = await build({ entryPoints, alias, bundle: true, minify: true, write: false });
const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });

async function run(reader, path) {
  const page = await browser.newPage();
  await page.setContent('<input type="file">');
  await page.addScriptTag({ content: outputFiles[0].text });
  await page.setInputFiles('input', path);
  return page.evaluate((name) => globalThis.timeReader(name), reader).finally(() => page.close());
}

const median = (runs) => runs.map(({ seconds }) => seconds).sort((a, b) => a - b)[runs.length >> 1];

try {
  for (const path of process.argv.slice(2)) {
    for (const [job, readers] of Object.entries(PAIRS)) {
      const runs = [[], []];
      for (let turn = 0; turn < 2 * RUNS; turn++) runs[turn % 2].push(await run(readers[turn % 2], path));
      // Papa Parse decodes each chunk of a File alone, so a character that spans two may count differently.
      assert.equal(runs[0][0].seen.cells, runs[1][0].seen.cells);
      assert.ok(Math.abs(runs[0][0].seen.characters - runs[1][0].seen.characters) < 100);
      const [ours, theirs] = runs.map(median);
      console.log(
        `${job} ${basename(path)}: ${ours.toFixed(2)} s, ${(theirs / ours).toFixed(2)} times Papa Parse's speed (goal: 2)`,
      );
    }
  }
} finally {
  await browser.close();
}
