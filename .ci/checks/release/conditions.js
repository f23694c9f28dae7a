// Tries each test on each kind of column with each kind of word, here and in another build, whose folder is the argument.
// Whatever that build accepted must keep the same rows, unless it is among the corrections below.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const [released, current] = [process.argv[2], '.'].map((folder) => createRequire(import.meta.url)(resolve(folder)));

/** By what the columns hold. Some names are words of the language, or look like arithmetic. */
const COLUMNS = {
  number: {
    qty: ['5', '12', '-3', '', '7', '100'],
    'unit-price': ['1.50', '10', '2.5e1', '0.1', '', '7.0'],
    case: ['12345678901234567890', '9', '10', '12345678901234567891', '', '7'],
    'a/b': ['1', '2', '10', 'n/a', '3', '4'],
  },
  padded: { zip: ['007', '00420', '7', '90210', '+3', ''] },
  iso: { day: ['2031-02-01', '2030-12-31', '2031-02-03', '2031-10-05', '2032-01-01', '2031-02-02'] },
  date: {
    born: ['25.03.2031', '01.02.2031', '', '13.12.2030', '01.01.2032', '02.02.2031'],
    due: ['01/02/2031', '03/04/2031', '', '05/01/2031', '01/02/2030', '02/02/2031'],
  },
  boolean: { ok: ['true', 'false', 'true', 'false', 'false', 'true'] },
  text: {
    name: ['a-b', 'N/A', '2*3', 'qty*2', 'true', '01/02/2031'],
    end: ['10-12', '50%', 'x||y', '007', 'when', ''],
    year: ['2031-02', '2031-10', '2030-01', '', '2031-01', '2032-12'],
  },
};

/** What may stand on the right, by what it looks like. */
const WORDS = {
  number: ['7', '7.0', '-3', '1e1', '2031', '12345678901234567890'],
  padded: ['007', '+3', '.5'],
  arithmetic: ['2*3', 'qty*2', '10-12', '2031-02', '01/02/2031'],
  iso: ['2031-02-01', "'2031-02-01'"],
  date: ['01.02.2031', "'01.02.2031'", "'01/02/2031'"],
  boolean: ['true', 'false', "'true'"],
  quoted: ["'7'", "'007'", "''", "'2031'", "'2031-02'", "'a-b'"],
  bare: ['a-b', 'N/A', '50%', 'x||y', 'a.b', '-', 'when', 'null', 'abc', '12:30'],
  ...Object.fromEntries(Object.entries(COLUMNS).map(([kind, columns]) => [`${kind} column`, Object.keys(columns)])),
};

const EQUALITIES = ['@ = #', '@ != #', '@ in (#)', 'not @ in (#, #)'];
const ORDERINGS = ['@ < #', '@ >= #', '@ between # and #'];

/** The pairs whose results docs/upgrading.md lists as corrected: they were compared as text, and now are by value. */
const CORRECTED = {
  number: ['padded', 'arithmetic', 'padded column'],
  padded: ['number', 'padded', 'arithmetic', 'number column'],
  iso: ['arithmetic', 'date column'],
  date: ['iso', 'arithmetic', 'iso column', 'date column'],
  boolean: ['arithmetic'],
};

/** Ordering numbers or dates by a word that is neither is now refused, and so is ordering dates that may be either way round. */
function isCorrected({ kind, name, look, test }, where, found) {
  if (CORRECTED[kind]?.includes(look)) return true;
  // A cell that is no number fails against another column too.
  if (kind === 'number' && look === 'number column') return where.includes('a/b');
  if (!ORDERINGS.includes(test) || kind === 'text') return name === 'due' && look === 'iso';
  return typeof found === 'string'
    ? name === 'due' || !/^quoted|column$/.test(look)
    : kind === 'date' && look === 'date';
}

const cells = Object.assign({}, ...Object.values(COLUMNS));
const rows = cells.qty.map((_, id) => [id, ...Object.values(cells).map((column) => column[id])]);
const csv = released.stringify(rows, { header: ['id', ...Object.keys(cells)] });

/** The ids of the rows that are kept, or the message of the error. */
function kept(library, where) {
  try {
    return library.parse(csv, { where, columns: ['id'] }).rows.flat();
  } catch (error) {
    if (!(error instanceof library.CsvjetError)) throw error;
    return error.message;
  }
}

const [faults, tally] = [[], { same: 0, corrected: 0 }];
function compare(where, pair) {
  const [expected, found] = [kept(released, where), kept(current, where)];
  if (typeof expected === 'string') return;
  if (String(found) === String(expected)) tally.same++;
  else if (pair && isCorrected(pair, where, found)) tally.corrected++;
  else faults.push(`${where} gave ${expected}, and now gives ${found}`);
}

for (const [kind, columns] of Object.entries(COLUMNS)) {
  for (const name of Object.keys(columns)) {
    for (const test of ['is null', 'is not null', "like '%1%'", "not ilike 'N%'", "~ '^[0-2]'"])
      compare(`${name} ${test}`);
    for (const [look, words] of Object.entries(WORDS)) {
      for (const test of [...EQUALITIES, ...ORDERINGS]) {
        for (const word of words) compare(test.replace('@', name).replaceAll('#', word), { kind, name, look, test });
      }
    }
  }
}

assert.equal(faults.length, 0, faults.join('\n'));
assert.ok(tally.same > 3 * tally.corrected, 'most conditions are as they were');
console.log(`${tally.same} conditions keep the rows that they kept; ${tally.corrected} more have been corrected`);
