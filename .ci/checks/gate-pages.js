// Opens the HTML reports of validate and diff in Chromium, on a desk and on a phone. With a folder as its argument, it
// saves screenshots there.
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
const CELL = '</td><script>document.title="ran"</script>&lt;';
const HEADER = ['id', 'name', 'note', ...'abcdefgh', 'city', 'joined', LABEL];

const quote = (cell) => `"${String(cell).replaceAll('"', '""')}"`;

/** A wide table whose second row has a line break. `change` gives the cells that differ from the usual ones. */
function table(count, change) {
  const rows = Array.from({ length: count }, (_, at) => {
    const note = at === 1 ? 'two\nlines' : 'a remark that is long enough to need more than a phone has';
    const row = { id: at + 1, name: `Member ${at + 1}`, note, city: 'New York', joined: '28/02/2024', [LABEL]: 3 };
    return HEADER.map((name) => ({ ...row, ...change(at + 1) })[name] ?? `${name}${at}`);
  });
  return [HEADER, ...rows].map((cells) => `${cells.map(quote).join()}\n`).join('');
}

const FAULTS = { 3: { city: 'New  York' }, 4: { city: 'New\u00a0York' }, 5: { joined: '31/02/2024' }, 9: { id: 7 } };
const TYPES = {
  id: { type: 'integer' },
  city: { type: 'string', constraints: { enum: ['New York', 'Boston'] } },
  joined: { type: 'date', format: '%d/%m/%Y' },
  [LABEL]: { type: 'integer' },
};
const files = {
  'members.csv': `${table(200, (id) => FAULTS[id] ?? (id > 50 && { [LABEL]: 'many' }))}201,cut short\n`,
  [NAME]: table(150, (id) => ({ [LABEL]: id === 1 ? CELL : 'x' })),
  'good.csv': table(200, () => ({})),
  'huge.txt': table(2500, () => ({ [LABEL]: 'x' })),
  'later.txt': table(203, (id) =>
    id === 20 ? { id: 900 } : id === 1 ? { [LABEL]: CELL } : id > 150 ? { joined: '01/03/2024' } : FAULTS[id % 9],
  ),
  'every.txt': table(200, (id) => (id % 4 ? {} : Object.fromEntries(HEADER.slice(1).map((name) => [name, 'other'])))),
  's.json': JSON.stringify({ fields: HEADER.map((name) => ({ name, ...TYPES[name] })), primaryKey: ['id'] }),
};
for (const [name, content] of Object.entries(files)) writeFileSync(join(scratch, name), content);

/** In the page: the marked cells and the messages that are not whole within the screen's width. */
function cutOff() {
  const isCut = (element) => {
    const { left, right, width } = element.getBoundingClientRect();
    return width === 0 || left < 0 || right > innerWidth || element.scrollWidth > element.clientWidth + 1;
  };
  return [...document.querySelectorAll('.fault, .changed, .note, section li')].filter(isCut).length;
}

/** In the page: scrolls to the middle of a section, and gives what names the file and a marked cell's column there. */
function inViewOf(section) {
  const cells = section.querySelectorAll('.fault, .changed');
  const cell = cells[cells.length >> 1];
  cell.scrollIntoView({ block: 'center' });
  const isInView = (element) => element.checkVisibility() && element.getBoundingClientRect().top > -1;
  const [title, labels] = [section.querySelector('.title'), section.querySelector('.labels')];
  const label = isInView(labels)
    ? labels.cells[cell.cellIndex].textContent
    : JSON.parse(getComputedStyle(cell, '::before').content);
  return { title: isInView(title) && title.textContent, label };
}

const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });

/** Makes a report, checks at each width what holds for any, and hands the page to `check`. */
async function checkReport(name, words, check) {
  const { status, stdout } = spawnSync(process.execPath, [resolve('bin/csvjet.js'), ...words, '--report', 'html'], {
    cwd: scratch,
    maxBuffer: 1 << 26,
  });
  assert.equal(status, 1);
  writeFileSync(join(scratch, 'report.html'), stdout);
  for (const width of [1280, 390]) {
    // Without its policy too, the page must hold nothing that loads or runs.
    const page = await browser.newPage({ bypassCSP: true, viewport: { width, height: 844 } });
    const happened = [];
    for (const event of ['request', 'dialog', 'pageerror', 'console']) page.on(event, () => happened.push(event));
    await page.goto(pathToFileURL(join(scratch, 'report.html')).href);
    const shoot = (part) =>
      process.argv[2] && page.screenshot({ path: join(process.argv[2], `${name}-${width}-${part}.png`) });
    await shoot('top');
    assert.deepEqual(happened, ['request']);
    assert.equal(await page.locator('script, img, td b, th b').count(), 0);
    assert.equal(await page.evaluate('document.documentElement.scrollWidth'), width, 'the page scrolls sideways');
    assert.equal(await page.evaluate(cutOff), 0, `something is cut off at ${width} px`);
    const texts = async (selector) => (await page.locator(selector).allInnerTexts()).map((text) => text.trim());
    const follow = async (link) => {
      await page.locator('.summary a', { hasText: link }).first().click();
      await shoot(link.replaceAll(' ', '-'));
      return page.locator(':target');
    };
    await check({ page, texts, follow });
    await shoot('end');
    await page.close();
  }
  console.log(`${name}: whole and legible at 1280 and 390 px`);
}

try {
  await checkReport(
    'validate',
    ['validate', 'members.csv', NAME, 'good.csv', '--schema', 's.json'],
    async ({ page, texts, follow }) => {
      assert.equal(await page.title(), 'csvjet validate: 2 of 3 files are invalid');
      assert.deepEqual(await texts('h2'), ['members.csv', NAME]);
      assert.equal(await page.locator('.note').count(), 305);
      assert.deepEqual(await texts('.left-out'), []);
      assert.ok((await texts('.fault')).includes(CELL));
      assert.doesNotMatch(await page.locator('body').innerText(), /--\w|\bline \d/i);
      await follow('Repeated key');
      assert.deepEqual(await texts(':target tbody th, :target .note'), ['10', 'row 8 has the same key']);
      await follow('Value missing or not allowed');
      assert.deepEqual(await texts(':target .fault'), ['New␣␣York', 'New‹no-break space›York']);
      const { title, label } = await (await follow('Wrong kind of value')).evaluate(inViewOf);
      assert.deepEqual([title.split(':')[0], label], ['members.csv', LABEL]);
    },
  );
  await checkReport('too-many', ['validate', 'huge.txt', '--schema', 's.json'], async ({ page }) => {
    const box = page.locator('.left-out').first();
    assert.match(await box.innerText(), /lists 2000 of the 2500 errors/);
    assert.ok((await box.boundingBox()).y < 400);
  });
  await checkReport('diff', ['diff', 'good.csv', 'later.txt', '--key', 'id'], async ({ page, texts, follow }) => {
    assert.equal(await page.title(), 'csvjet diff: the tables differ');
    const sections = await page.locator('section').evaluateAll((all) => all.map(({ id }) => id));
    assert.deepEqual(sections, ['changed', 'added', 'removed']);
    assert.deepEqual(await texts('.left-out'), []);
    const values = await texts('ins');
    for (const value of [CELL, 'New␣␣York', 'New‹no-break space›York']) assert.ok(values.includes(value), value);
    assert.doesNotMatch(await page.locator('body').innerText(), /--\w|\bline \d/i);
    await follow('removed');
    // Row 3 has a line break, so the row with the id 20 is on line 22.
    assert.deepEqual(await texts(':target tbody th'), ['21']);
    assert.equal((await texts(':target td')).length, HEADER.length);
    const { title, label } = await (await follow('changed')).evaluate(inViewOf);
    assert.deepEqual([title.split(':')[0], HEADER.includes(label)], ['later.txt', true]);
  });
  await checkReport('diff-every-column', ['diff', 'good.csv', 'every.txt', '--key', 'id'], async ({ page, follow }) => {
    assert.equal(await page.locator('.changed').count(), 50 * (HEADER.length - 1));
    assert.ok((await (await follow('changed')).evaluate(inViewOf)).title);
  });
} finally {
  await browser.close();
}
