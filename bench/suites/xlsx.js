import { execSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { cached } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, word } from '../lib/tools.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const PARTS = { worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml', sharedStrings: 'sharedStrings.xml' };

let source;

/** The first flights, each with a text of its own, so that the shared strings grow with the rows. */
async function flights(count) {
  source ??= await SHAPES.flights.load();
  const [header, ...rows] = source;
  const booked = ([date, ...rest], index) => [date.replace(' ', 'T'), ...rest, `booking ${rest.at(-1)}-${index}`];
  return [[...header, 'booking'], ...rows.slice(0, count).map(booked)];
}

/** A workbook as Excel lays one out: shared strings, dates as numbers, and its attributes on every row. */
function writeWorkbook(path, rows) {
  const strings = new Map();
  function cell(text, reference) {
    if (/^-?\d+$/.test(text)) return `<c r="${reference}"><v>${text}</v></c>`;
    if (/^\d{4}-/.test(text)) return `<c r="${reference}" s="1"><v>${Date.parse(`${text}Z`) / 864e5 + 25569}</v></c>`;
    if (!strings.has(text)) strings.set(text, strings.size);
    return `<c r="${reference}" t="s"><v>${strings.get(text)}</v></c>`;
  }
  const row = (texts, index) => {
    const cells = texts.map((text, column) => cell(text, `${'ABCDEF'[column]}${index + 1}`));
    return `<row r="${index + 1}" spans="1:6" x14ac:dyDescent="0.25">${cells.join('')}</row>`;
  };
  const links = (targets) => {
    const link = ([type, target]) => `<Relationship Id="${type}" Type="${LINKS}/${type}" Target="${target}"/>`;
    const items = Object.entries(targets).map(link).join('');
    return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items}</Relationships>`;
  };
  const types = Object.entries({ ...PARTS, 'sheet.main': 'workbook.xml' }).map(
    ([type, part]) =>
      `<Override PartName="/xl/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
  );
  const parts = {};
  const add = (name, xml) => Object.assign(parts, { [name]: Buffer.from(xml) });
  add('[Content_Types].xml', `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join('')}</Types>`);
  add('_rels/.rels', links({ officeDocument: 'xl/workbook.xml' }));
  add('xl/_rels/workbook.xml.rels', links(PARTS));
  const sheets = '<sheets><sheet name="flights" sheetId="1" r:id="worksheet"/></sheets>';
  add('xl/workbook.xml', `<workbook ${MAIN} xmlns:r="${LINKS}">${sheets}</workbook>`);
  add('xl/styles.xml', `<styleSheet ${MAIN}><cellXfs><xf/><xf numFmtId="22"/></cellXfs></styleSheet>`);
  const extension = 'xmlns:x14ac="http://schemas.microsoft.com/office/spreadsheetml/2009/9/ac"';
  const start = `<worksheet ${MAIN} ${extension}><dimension ref="A1:F${rows.length}"/><sheetData>`;
  add(`xl/${PARTS.worksheet}`, `${start}${rows.map(row).join('')}</sheetData></worksheet>`);
  const string = (text) => `<si><t>${text}</t></si>`;
  add('xl/sharedStrings.xml', `<sst ${MAIN}>${Array.from(strings.keys(), string).join('')}</sst>`);
  writeFileSync(path, zipSync(parts));
}

/** The same table as CSV and as a workbook. */
async function files(count) {
  const lines = async () => (await flights(count)).map((row) => `${row.join(',')}\n`).join('');
  return {
    csv: await cached(`bookings-${count}.csv`, async (path) => writeFileSync(path, await lines())),
    xlsx: await cached(`bookings-${count}-excel.xlsx`, async (path) => writeWorkbook(path, await flights(count))),
  };
}

export default async function* jobs({ megabytes }) {
  const count = Math.min(megabytes * 1000, 1_000_000);
  const [whole, slice] = [await files(count), await files(count / 10)];
  const holds = (csv) => (output) => sameValues('csv')(output, csv);
  const onSlice = { input: slice.xlsx, check: holds(slice.csv) };
  const convert = `${CSVJET} convert "$IN" -o "$OUT"`;
  const qsvExcel = 'qsv excel -q --keep-zero-time --date-format %Y-%m-%dT%H:%M:%S "$IN" -o "$OUT"';
  yield {
    title: `xlsx to CSV: ${count} rows with shared strings`,
    input: whole.xlsx,
    check: holds(whole.csv),
    runs: 3,
    tools: [
      { name: 'csvjet', command: convert, memoryUnder: 160 },
      { name: 'qsv excel', needs: 'qsv', command: qsvExcel, atLeast: 1.2 },
      { name: 'in2csv', needs: 'in2csv', command: 'in2csv "$IN" >"$OUT"', atLeast: 5, ...onSlice },
    ],
  };
  yield {
    title: `CSV to xlsx: ${count} rows`,
    input: whole.csv,
    extension: '.xlsx',
    // The job above has checked the reader, and .ci/checks/xlsx.sh has openpyxl read what csvjet writes.
    async check(output) {
      const copy = `${output}.csv`;
      execSync(`${CSVJET} convert ${word(output)} -o ${word(copy)}`);
      await holds(whole.csv)(copy).finally(() => rmSync(copy));
    },
    runs: 3,
    tools: [
      { name: 'csvjet', command: convert, memoryUnder: 160 },
      { name: 'qsv to xlsx', needs: 'qsv', command: 'qsv to xlsx "$OUT" "$IN"', atLeast: 1.5 },
    ],
  };
}
