import { expect, test } from 'vitest';
import { grid, workbook } from '../formats/xlsx/workbooks.js';
import { folder, shell } from '../support/cli.js';

/** 768 MiB of writable memory, Node's own included, and 20 seconds of processor time, which a busy machine spares. */
const CAPS = 'ulimit -d 786432; ulimit -t 20';

/** `endless START REST` prints START, then REST for ever: only a refusal ends the run. */
const ENDLESS = `endless() { printf "$1"; yes "$2" | tr -d '\\n'; }`;
/** Reaching the default takes seconds, so only one case does. */
const LOWER = '--max-record-size 1M';
const LETTERS = 'x'.repeat(999);

function expectRefusal(line, limit, files) {
  const { status, err } = shell(`${ENDLESS}; set +o pipefail; ${CAPS}; ${line} >&2`, { cwd: folder(files) });
  expect(err.slice(-2000)).toMatch(new RegExp(`error: .*${limit}`));
  expect(status).toBe(1);
}

test.each([
  ['a CSV record', `endless 'a,b\\n1,' ${LETTERS} | csvjet convert`, '64 MiB'],
  ['a quote that is never closed', `(printf 'a,b\\n1,"'; yes ${LETTERS}) | csvjet convert ${LOWER}`, '1 MiB'],
  ['a header', `endless '' ${LETTERS} | csvjet sniff ${LOWER}`, '1 MiB'],
  ['a compressed record', `endless 'a,b\\n1,' ${LETTERS} | gzip -1 | csvjet read ${LOWER}`, '1 MiB'],
  ['a record that is validated', `endless 'a,b\\n1,' ${LETTERS} | csvjet validate ${LOWER}`, '1 MiB'],
  ['a JSON record', `endless '{"a":"' ${LETTERS} | csvjet write ${LOWER}`, '1 MiB'],
  ['a Markdown row', `endless '|a|\\n|-|\\n|' ${LETTERS} | csvjet convert --from markdown ${LOWER}`, '1 MiB'],
  ['the columns of a header', "endless '' a, | csvjet convert", '100,000 columns'],
  ['the columns of a row', "endless 'a,b\\n' 1, | csvjet convert --fields any", '100,000 columns'],
  ['the keys of JSON', `seq -f '{"k%.0f":1}' 100001 | csvjet write`, '100,000 columns'],
  ['JSON arrays', `endless '{"a":' [ | csvjet write`, '256 deep'],
  ['JSON objects', `endless '' '{"a":' | csvjet write`, '256 deep'],
  [
    'the size of a page',
    `echo '<table><tr><td>' >f.html; truncate -s 513M f.html; csvjet read --from html f.html`,
    '512 MiB',
  ],
  ["a worksheet's rows", 'yes 1 | csvjet convert -o f.xlsx', '1,048,576 rows'],
  ["a worksheet's columns", 'seq -s, 16385 | csvjet convert -o f.xlsx', '16,384'],
  ["a worksheet's cell", "printf 'a\\n%32768s\\n' x | csvjet convert -o f.xlsx", '32,767'],
])('%s', (_, line, limit) => expectRefusal(line, limit));

test('the cells of an HTML table, once spans are filled', () => {
  const page = `<table><tr>${'<td colspan=1000 rowspan=60000>x'.repeat(50)}${'<tr>'.repeat(60_000)}</table>`;
  expectRefusal('csvjet read f.html', '(10,000,000|10 million) cells', { 'f.html': page });
});

test("a workbook's shared strings", async () => {
  const bytes = await workbook({ rows: grid(['a']) });
  // The unpacked size stands 22 bytes before a part's name in the archive's directory.
  bytes.writeUInt32LE(513 << 20, bytes.lastIndexOf('xl/text.xml') - 22);
  expectRefusal('csvjet read f.xlsx', '512 MiB', { 'f.xlsx': bytes });
});
