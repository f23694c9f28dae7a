// One table, saved in the ways that people save it, gives the clean result or a message that names the cause.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { convertTable } from '../support/tables.js';

const TABLE = [
  ['name', 'city', 'joined', 'paid', 'active'],
  ['Zoë Müller', 'Köln', '2024-01-25', '12.50', 'true'],
  ["Seán O'Neil", 'Cork, IE', '2024-02-03', '7.25', 'false'],
  ['José Peña', 'Málaga', '2024-11-30', '1250.00', 'true'],
  ['Ann "Bo" Lee', 'Besançon', '2023-12-01', '0.75', 'false'],
];

function save({ table = TABLE, delimiter = ',', end = '\n', quoteAll = false, above = [], below = [] } = {}) {
  const field = (cell) =>
    quoteAll || cell.includes('"') || cell.includes(delimiter.trim() || delimiter)
      ? `"${cell.replaceAll('"', '""')}"`
      : cell;
  return [...above, ...table.map((row) => row.map(field).join(delimiter)), ...below].join(end) + end;
}

const withColumn = (column, change) =>
  TABLE.map((row, index) => (index > 0 ? row.with(column, change(row[column])) : row));
const read = (content, options) => convertTable(content, { to: 'jsonl', ...options });
const clean = await read(save());

test('the clean table prints no notice', () => {
  expect(clean).toMatchObject({ notices: [], error: undefined });
  expect(clean.text.split('\n')[1]).toBe(
    `{"name":"Seán O'Neil","city":"Cork, IE","joined":"2024-02-03","paid":7.25,"active":false}`,
  );
});

const ENCODINGS = [['utf-8'], ['utf-8', true], ['utf-16le', true], ['utf-16be'], ['utf-32le', true], ['windows-1252']];
const TOPS = {
  nothing: () => [],
  'a title': () => ['Members', ''],
  'a padded title': (d) => [`Members${d.repeat(4)}`, d.repeat(4)],
  details: (d) => [`Exported:${d}2024-12-01`, ''],
  remarks: () => ['# members', '# v2'],
};

test.each(ENCODINGS)('%s (BOM: %s) with any delimiter, line end, quoting and title', async (encoding, addBOM) => {
  for (const delimiter of [',', ';', '\t', '|', ', ']) {
    for (const [index, [top, above]] of Object.entries(TOPS).entries()) {
      for (const end of ['\n', '\r\n', '\r']) {
        const text = save({ delimiter, end, quoteAll: index % 2 === 1, above: above(delimiter) });
        const found = await read(iconv.encode(text, encoding, { addBOM: addBOM === true }));
        const way = JSON.stringify([delimiter, end, top]);
        expect(found.text, way).toBe(clean.text);
        expect(
          found.notices.some(({ code }) => code === 'skipped-lines'),
          way,
        ).toBe(top !== 'nothing');
      }
    }
  }
});

test.each(
  Object.entries({
    'blank lines': save().replaceAll('\n', '\n\n'),
    'no last line end': save().trimEnd(),
    'a sep= line': save({ delimiter: ';', above: ['sep=;'] }),
    'a code fence': save({ above: ['```csv'], below: ['```'] }),
    'an empty last column': save({ table: TABLE.map((row) => [...row, '']) }),
    'decimal commas': save({ delimiter: ';', table: withColumn(3, (cell) => cell.replace('.', ',')) }),
    'capital booleans': save({ table: withColumn(4, (cell) => cell.toUpperCase()) }),
  }),
)('%s: the clean result', async (_, content) => {
  expect((await read(content)).text).toBe(clean.text);
});

test.each([
  ['padded values', save({ table: withColumn(1, (cell) => `${cell}  `).with(2, TABLE[2]) }), '--trim', { trim: true }],
  ['a padded name', save().replace('city', 'city '), '--trim', { trim: true }],
  ['empty rows', save({ below: [',,,,', ',,,,'] }), '--skip-empty-rows', { skipEmptyRows: true }],
  ['totals', save({ below: ['Total,,,1270.50,'] }), '--skip-footer 1', { skipFooter: 1 }],
  ['a repeated header', save({ table: TABLE.toSpliced(3, 0, TABLE[0]) }), '--on-error repair', { onError: 'repair' }],
])('%s: a notice, whose flag gives the clean result', async (_, content, flag, options) => {
  const { notices } = await read(content);
  expect(notices.map(({ hint }) => hint).join()).toContain(flag);
  expect((await read(content, options)).text).toBe(clean.text);
});

test('other spellings of names and dates come out as they were typed', async () => {
  const table = withColumn(2, (day) => day.split('-').reverse().join('.'));
  const { text } = await read(
    save({
      table: table.with(
        0,
        TABLE[0].map((name) => name.toUpperCase()),
      ),
    }),
  );
  expect(JSON.parse(text.split('\n')[0])).toMatchObject({ NAME: 'Zoë Müller', JOINED: '25.01.2024' });
  const declared = await read(save({ table }), { types: [['joined', 'date:%d.%m.%Y']] });
  expect(declared.text).toBe(clean.text);
});
