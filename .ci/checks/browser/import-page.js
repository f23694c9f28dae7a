// Uses the example page as a person would. `at` gives the path of a scratch file.
import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { convert, stringifyToBytes } from 'csvjet';

const MARKUP = '<img src=x onerror="document.title=1">';
const numbered = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');

async function openPage(browser, at) {
  const page = await browser.open('index.html');
  const texts = (selector) => page.$$eval(selector, (found) => found.map(({ textContent }) => textContent));
  async function settled(selector = '#status') {
    await page.waitForFunction((selector) => !document.querySelector(selector).textContent.endsWith('…'), {}, selector);
    return (await texts(selector))[0];
  }
  const upload = async (name) => (await page.$('#file')).uploadFile(at(name));
  return {
    page,
    texts,
    settled,
    upload,
    async choose(name, content) {
      if (content !== undefined) writeFileSync(at(name), content);
      await page.$eval('#status', (status) => status.replaceChildren('…'));
      await upload(name);
      return settled();
    },
    /** The name and the bytes of the download, which must be the only one. It is then removed. */
    async save(button, count = 1) {
      await page.$eval('#saved', (status) => status.replaceChildren());
      await page.click(button, { count });
      assert.match(await settled('#saved'), /^Saved/);
      const list = () => readdirSync(browser.downloads).map((name) => join(browser.downloads, name));
      const isWhole = (path) => path.endsWith('.csv') && statSync(path, { throwIfNoEntry: false })?.size > 0;
      for (let waits = 0; waits < 400 && !(list().length > 0 && list().every(isWhole)); waits++) await setTimeout(100);
      const [path, ...others] = list();
      assert.deepEqual(others, []);
      const saved = [basename(path), readFileSync(path)];
      rmSync(path);
      return saved;
    },
  };
}

export async function checkImportPage(browser, at) {
  const { page, settled, texts, choose, save } = await openPage(browser, at);
  const lines = [
    ['Preisliste'],
    ['Stand: März'],
    [],
    ['Größe', 'Preis', 'Notiz'],
    ['Zoë', '5 €', MARKUP],
    ['a', 'b', 'c', 'd'],
    ['Müller', '7 €'],
    ['Jörg', '9 €', '=1+1'],
  ];
  const prices = stringifyToBytes(lines, { delimiter: ';', encoding: 'windows-1252', fields: 'any' });

  // What was guessed and dropped is said, and bad rows are marked where they stand.
  assert.match(await choose('sales.2031.03.csv', prices), /: 3 rows read, 1 left out, 1 mended, \d notices\.$/);
  assert.match((await texts('#notices li')).join('\n'), /^Line 1: skipped 3 lines.*Change$/m);
  assert.deepEqual(await texts('select option:checked'), [
    'Detected: Semicolon',
    'Detected: Western (windows-1252)',
    'Detect',
  ]);
  assert.deepEqual(await texts('tbody th'), ['5', '6', '7', '8']);
  assert.deepEqual(await texts('.skipped th, .mended th'), ['6', '7']);
  assert.deepEqual(await texts('.skipped td'), ['a;b;c;dLeft out: row 2 has 4 fields, the header has 3']);
  assert.ok((await texts('td')).includes(MARKUP));
  assert.equal(await page.$('img'), null);

  const [name, plain] = await save('#plain', 2);
  assert.deepEqual([name, String(plain).split('\n')[0]], ['sales.2031.03.csv', 'Größe,Preis,Notiz']);
  assert.equal(await settled('#saved'), 'Saved sales.2031.03.csv, without 1 bad row.');
  assert.match(String((await save('#excel'))[1]), /^\ufeffGröße,Preis,Notiz\r\n.*'=1\+1\r\n$/s);
  assert.match(await settled('#saved'), /Put ' before 1 cell/);

  // Each guess can be corrected, and the download follows.
  await page.click('#notices li::-p-text(skipped 3 lines) button');
  await page.keyboard.type('5');
  await page.keyboard.press('Tab');
  await settled();
  assert.deepEqual(await texts('thead th'), ['Line', 'Zoë', '5 €', MARKUP]);
  await page.select('[name=encoding]', 'windows-1251');
  await page.select('[name=delimiter]', '|');
  await settled();
  assert.match(String((await save('#plain'))[1]), /^"Zoл;5 Ђ;/);
  await page.select('[name=encoding]', 'utf-8');
  assert.match(await settled(), /^Could not read it.*not valid/);

  // The same file, once it has been mended, is read again, with nothing left of the corrections.
  assert.equal(
    await choose('sales.2031.03.csv', 'a,b\n1,2\n'),
    'sales.2031.03.csv: 1 row read, 0 left out, 0 mended, 0 notices.',
  );
  assert.equal(String((await save('#plain'))[1]), 'a,b\n1,2\n');

  await convert({ text: 'k,v\nNorth,1\nSouth,2\n' }, { path: at('two.xlsx') }, { splitBy: 'k' });
  await choose('two.xlsx');
  assert.match((await texts('#notices li')).join(), /South/);
  await page.select('[name=sheet]', '1');
  await settled();
  assert.deepEqual(await texts('td'), ['South', '2']);
  assert.deepEqual((await save('#plain')).map(String), ['two.csv', 'k,v\nSouth,2\n']);

  await choose(
    'many.csv',
    `a,b\n${numbered(200, (n) => `${n},x`)}${numbered(900, (n) => (n % 6 ? `${n},x` : `${n},x,y`))}`,
  );
  assert.equal(await settled('#cut'), 'Showing the first 20 of 950 rows. Showing the first 100 of 150 bad rows.');

  assert.equal(await choose('empty.csv', ''), 'empty.csv: there is no table in it.');
  assert.equal(await (await page.$('#plain')).isVisible(), false);
  await page.close();
}

/** It needs Chromium's measure of memory. */
export async function checkLargeFile(browser, at) {
  const block = numbered(25_000, (n) => `${String(n).padStart(8, '0')},"Oslo, Norway",2024-02-29,12.50`);
  writeFileSync(at('large.csv'), 'id,place,day,price\n');
  let rows = 0;
  for (; statSync(at('large.csv')).size < 200e6; rows += 25_000) appendFileSync(at('large.csv'), block);

  const { page, settled, upload, choose, save } = await openPage(browser, at);
  await upload('large.csv');
  // The page answers while the file is being read, and shows how far that has come.
  await page.waitForFunction(() => {
    const { position, hidden } = document.querySelector('#reading');
    return !hidden && position > 0.1 && position < 1;
  });
  assert.match(await settled(), new RegExp(`: ${rows.toLocaleString('en')} rows read, 0 left out`));

  // A download that ends late leaves the next file's status alone.
  const saving = save('#plain');
  await page.waitForSelector('#saving', { visible: true });
  const status = await choose('small.csv', 'a\n1\n');
  assert.ok((await saving)[1].equals(readFileSync(at('large.csv'))));
  assert.deepEqual([await settled('#saved'), await settled()], ['Saved large.csv.', status]);

  const probe = await browser.open('probe.html');
  await probe.evaluate(() => document.body.append(Object.assign(document.createElement('input'), { type: 'file' })));
  await (await probe.$('input')).uploadFile(at('large.csv'));
  const peak = await probe.evaluate(async () => {
    const reader = await globalThis.csvjet.openReader(document.querySelector('input').files[0]);
    let [most, batches] = [0, 0];
    for await (const _ of reader.batches()) {
      if (batches++ % 1000 > 0) continue;
      globalThis.gc();
      most = Math.max(most, performance.memory.usedJSHeapSize);
    }
    return most;
  });
  assert.ok(peak > 0 && peak < 100e6, `200 MB of CSV took ${peak} bytes`);
  console.log(`browser: 200 MB of CSV held at most ${Math.round(peak / 1e6)} MB`);
}
