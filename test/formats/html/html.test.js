import { describe, expect, test } from 'vitest';
import { convertTable, readTable } from '../../support/tables.js';

const convert = (page, options) => convertTable(page, { from: 'html', ...options });
const cellText = async (html) => (await readTable(`<table><tr><th>h<tr><td>${html}`, { from: 'html' })).rows[0][0];

test.each([
  [' a\n\t b&nbsp;\u00a0c ', 'a b c'],
  ['A &amp; B &copy &#x1F600; &#150; &nope;', 'A & B © 😀 – &nope;'],
  ['1<b>2</b><br>3<p>4<li>5', '12 3 4 5'],
  ['a<script>"</td>"</script><style>b{}</style><!-- <td> --><template><td>x</template>b', 'ab'],
  ['<span style="display: none">007<span>x</span></span>7<i hidden>y</i>', '7'],
  ['<span hidden>70.6</span> <div></div>', '70.6'],
  ['<img alt="yes">', 'yes'],
  ['<img alt="flag"> Chile', 'Chile'],
  ['<img alt="photo.JPG">', ''],
  ['<span style="white-space:pre"> a\r\n b<br></span>', ' a\n b\n'],
  ['a</div></th></body>b', 'a b'],
  ['x<a href="', 'x'],
  ['1250<sup>2</sup> 10<sup>&minus;3</sup> H<sub>2</sub>O 1<sup>st</sup>', '1250² 10⁻³ H₂O 1st'],
  ['12<sup><a><span>[</span>3<span>]</span></a></sup><span style="vertical-align:super">4</span>', '12[3]⁴'],
  ['<del>10</del><ins>12</ins><b style="text-decoration: red line-through">9</b>', '12'],
  ['<s>10</s>', '10'],
  ['5<p hidden>99<p>6<ul><li hidden>7<li>8</ul>', '5 6 8'],
  ['<div><p hidden>9</div>5', '5'],
  ['<span hidden>2</span><img alt=gold><img alt=x hidden>', 'gold'],
  ['5<div hidden><table><td>6</table></div>', '5'],
  ['<span style="display:none; display:inline">5</span>6', '56'],
  ['<select><option>1<option selected>2<option>3</select> kg', '2 kg'],
  ['<select><option disabled>pick</option><option>é</option><option>3</option></select>', 'é'],
  ['<select multiple><option selected>a\n<option>b<option selected>c</select>', 'a, c'],
  ['<input value=5> kg<input type=hidden value=9>', '5 kg'],
  ['<input type=checkbox checked>', 'true'],
  ['<textarea>a &amp; <b></textarea>', 'a & <b>'],
  ['a<!-- x --!>b<![CDATA[>c', 'abc'],
  ['a<script><!-- write("<script></script>") --></script>b', 'ab'],
])('the text of %j', async (html, text) => expect(await cellText(html)).toBe(text));

test.each([
  ['unclosed tags', '<TABLE><th>a<th><b>b<tr><td><font>1<th>2<tr><td><div>3<td>4', 'a,b\n1,2\n3,4\n'],
  ['spans', '<table><tr><th>a<th>b<th>c<tr><td rowspan=2 colspan=2>1<td>2<tr><td>3', 'a,b,c\n1,1,2\n1,1,3\n'],
  ['a gap before a span', '<table><tr><th>a<th>b<th>c<tr><td>1<td>2<td rowspan=0>3<tr><td>4', 'a,b,c\n1,2,3\n4,,3\n'],
  ['a span past its section', '<table><thead><th rowspan=9>a<tbody><td>1', 'a\n1\n'],
  ['a span for the whole row', '<table><tr><th>a<th>b<tr><td colspan=99>x', 'a,b\nx,x\n'],
  ['the foot last', '<table><tfoot><td>sum<tbody><td>1</tbody><thead><th>a', 'a\n1\nsum\n'],
  [
    'a thead of two rows',
    '<table><thead><th rowspan=2>id<th colspan=2>Q1<tr><th>in<th>out<tbody><td>1<td>2<td>3',
    'id,Q1 in,Q1 out\n1,2,3\n',
  ],
  ['two rows of headings', '<table><th rowspan=2>id<th>Q1<tr><th>in<tr><td>1<td>2', 'id,Q1 in\n1,2\n'],
  [
    'headings under a spanning one',
    '<table><th><th colspan=2>Q1<tr><th>id<th>in<th>out<tr><td>0<td>1<td>2',
    'id,Q1 in,Q1 out\n0,1,2\n',
  ],
  ['an empty row in the thead', '<table><thead><tr><tr><th>a<tbody><td>1', 'a\n1\n'],
  ['a thead left open', '<table><thead><tr><th>a<tr><td>1<tr><td>2', 'a\n1\n2\n'],
  ['an empty table', '<table></table>', ''],
  ['empty input', '\n', ''],
])('%s', async (_name, page, text) => {
  expect(await convert(page)).toMatchObject({ text, notices: [], error: undefined });
});

test('a title row is skipped with a notice', async () => {
  const page = '<table><tr><th colspan=2>Prices<tr><th>a<th>b<tr><td>1<td>2';
  expect(await convert(page)).toMatchObject({ text: 'a,b\n1,2\n', notices: [{ code: 'skipped-lines' }] });
  expect((await convert(page, { skipLines: 0 })).text).toBe('Prices,Prices\na,b\n1,2\n');
});

describe('what the page hides', () => {
  const page = (rows, css = '') => `<style>${css}</style><table><tr><th>a<th>b\n${rows}</table>`;

  test.each([
    ['hidden-cell', '<tr><td hidden>9<td>1<td>2'],
    ['hidden-row', '<tr style="DISPLAY: none !important"><td>8<td>9<tr><td>1<td>2'],
    ['hidden-row', '<tbody hidden><tr><td>8<td>9<tbody><tr><td>1<td>2'],
    ['hidden-text', '<tr><td>1<td><span class="x key">009</span>2', '/* } */ span.key, #y { display: none }'],
    ['struck-text', '<tr><td>1<td><s>3</s> 2'],
  ])('%s in %s', async (code, rows, css) => {
    expect(await convert(page(rows, css))).toMatchObject({ text: 'a,b\n1,2\n', notices: [{ code, line: 2 }] });
  });

  test.each(['@media print { .x { display: none } }', '.x { display: none } .on .x { display: table-row }'])(
    'a row is not hidden by %s',
    async (css) => {
      expect(await convert(page('<tr class=x><td>1<td>2', css))).toMatchObject({ text: 'a,b\n1,2\n', notices: [] });
    },
  );

  test('--strict keeps rows and cells, as the notice says', async () => {
    const result = await convert(page('<tr hidden><td>1<td hidden>2'), { strict: true });
    expect(result).toMatchObject({ text: 'a,b\n1,2\n', notices: [] });
  });

  test('a hidden table is read only on request', async () => {
    const tables = '<div hidden><table><th>old<tr><td>1<tr><td>2</table></div><table><th>new<tr><td>3</table>';
    expect((await convert(tables)).text).toBe('new\n3\n');
    expect(await convert(tables, { table: 1 })).toMatchObject({ text: 'old\n1\n2\n', notices: [] });
  });
});

describe('several tables', () => {
  const page = `<table id=layout><tr><td>menu<td>
    <table><caption>Prices 2024</caption><tr><th>Day<th>Close<tr><td>Mon<td>5</table>after</table>`;

  test('the largest is read, with a notice', async () => {
    const notices = [{ code: 'several-tables', line: 2 }];
    expect(await convert(page)).toMatchObject({ text: 'Day,Close\nMon,5\n', notices });
  });

  test.each([2, '2', 'close', 'Prices 2024'])('--table %s', async (table) => {
    expect(await convert(page, { table })).toMatchObject({ text: 'Day,Close\nMon,5\n', notices: [] });
  });

  test('an outer cell holds the text of the table in it', async () => {
    expect((await convert(page, { table: 'layout' })).text).toBe('menu,Prices 2024 Day Close Mon 5 after\n');
  });

  test('a table that is not there', async () => {
    expect((await convert(page, { table: 3 })).error).toMatchObject({
      code: 'usage',
      hint: expect.stringMatching(/2 tables/),
    });
    expect((await convert('<p>text')).error.code).toBe('source-error');
  });
});

describe('encodings', () => {
  const latin1 = (head, cell) => Buffer.from(`${head}<table><tr><td>${cell}`, 'latin1');

  test.each([
    [latin1('<meta charset="ISO-8859-1">', '\x80\xe9'), '€é\n'],
    [
      latin1(
        '<!-- <meta charset=koi8-r> --><meta http-equiv=content-type content="text/html; charset=windows-1251">',
        '\xc4\xe0',
      ),
      'Да\n',
    ],
    [latin1('<meta charset=Shift_JIS>', '\x8e\x52'), '山\n'],
    [Buffer.from('\ufeff<meta charset=latin1><table><td>é', 'utf16le'), 'é\n'],
    [latin1('<meta charset=utf-8><p>\xff', 'a'), 'a\n'],
  ])('page %#', async (page, text) => expect(await convert(page)).toMatchObject({ text, notices: [] }));

  test('UTF-8 under another name comes with a notice', async () => {
    const notices = [{ code: 'wrong-charset' }];
    expect(await convert('<meta charset=latin1><table><td>é')).toMatchObject({ text: 'é\n', notices });
  });

  test('a bad byte in a cell is an error with its place', async () => {
    const { error } = await convert(latin1('<meta charset=utf-8>', 'a<td>b\n<tr><td>1<td>\xe9'));
    expect(error).toMatchObject({ code: 'encoding-error', line: 2, field: 2 });
  });
});

describe('limits', () => {
  test.each([
    '<table><td colspan=1000 rowspan=65534>x',
    `<table><tr>${'<td rowspan=0>x'.repeat(2000)}${'<tr>'.repeat(6000)}`,
    `<table>${'<tr><td colspan=1000>x'.repeat(10_001)}`,
  ])('spans %#', async (page) => expect((await convert(page)).error.message).toMatch(/10 million/));

  test('a spanning cell cannot make a huge row', async () => {
    const { error } = await convert(`<table><td colspan=50000>${'x'.repeat(2000)}`);
    expect(error.code).toBe('record-too-large');
  });

  test('depth costs nothing', async () => {
    const page = `${'<div><table><td>'.repeat(20_000)}a<tr><td>1`;
    expect((await convert(page)).text).toBe('a\n1\n');
  });
});

describe('output', () => {
  const write = (csv) => convertTable(csv, { from: 'csv', delimiter: ',', to: 'html' });

  test('is escaped', async () => {
    const { text } = await write('<b>,c\n<script>&amp;,"x\n y"\n');
    expect(text).toContain('<tr><th>&lt;b&gt;</th><th>c</th></tr>');
    expect(text).toContain('<td>&lt;script&gt;&amp;amp;</td><td style="white-space: pre-wrap">x<br> y</td>');
  });

  test('refuses the one character that HTML cannot hold', async () => {
    expect((await write('a,b\n1,x\0\n')).error).toMatchObject({ code: 'unwritable-value', line: 2, field: 2 });
  });
});
