// Opens the HTML report in Chromium, with markup in the cells, the labels and the names of files.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const scratch = mkdtempSync(join(tmpdir(), 'csvjet-page-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

const NAME = '<img src=x onerror=alert(1)> "a" & b.csv';
const LABEL = '<b>qty</b>';
const CELL = '</mark></td><script>document.title="ran"</script>&lt;';
const files = {
  [NAME]: `id,${LABEL},note\n1,"${CELL.replaceAll('"', '""')}",<i>kept</i>\n${'2,x,\n'.repeat(300)}y,3,last\n4\n`,
  'good.csv': `id,${LABEL},note\n1,2,fine\n`,
  's.json': JSON.stringify({
    fields: [{ name: 'id', type: 'integer' }, { name: LABEL, type: 'integer' }, { name: 'note' }],
  }),
};
for (const [name, content] of Object.entries(files)) writeFileSync(join(scratch, name), content);
const words = ['validate', '.', '--schema', 's.json', '--report', 'html=report.html'];
assert.equal(spawnSync(process.execPath, [resolve('bin/csvjet.js'), ...words], { cwd: scratch }).status, 1);

const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
try {
  // Without its policy too, the page must hold nothing that loads or runs.
  const page = await browser.newPage({ bypassCSP: true, viewport: { width: 390, height: 800 } });
  const happened = [];
  for (const event of ['request', 'dialog', 'pageerror', 'console']) page.on(event, () => happened.push(event));
  await page.goto(pathToFileURL(join(scratch, 'report.html')).href);
  const texts = (selector) => page.locator(selector).allTextContents();
  const trimmed = async (selector) => (await texts(selector)).map((text) => text.trim());

  assert.deepEqual(happened, ['request']);
  assert.equal(await page.title(), 'csvjet validate: 1 of 2 files is invalid');
  assert.equal(await page.locator('script, img, i, td b, th b').count(), 0);
  assert.deepEqual(await texts('h2'), [NAME]);
  assert.deepEqual(await trimmed('.summary tbody td:nth-child(2)'), [LABEL, '', 'id']);
  assert.deepEqual(await trimmed('.summary tbody td:nth-child(4)'), ['301', '1', '1']);
  assert.deepEqual(await texts('.rows tbody:first-of-type tr:first-child > *'), ['2', '1', CELL, '<i>kept</i>']);
  assert.deepEqual([...new Set(await texts('.fault'))], [CELL, 'x', 'y', '']);
  assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 390, 'the page is wider than a phone');
  await page.locator('.summary a').first().click();
  assert.equal(await page.locator(':target h2').textContent(), NAME);
  console.log('the HTML report shows markup as text');
} finally {
  await browser.close();
}
