// What each release is asked. The answers are in the folder named after it.

const json = JSON.stringify;
const lines = (count, line) => Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');
const latin1 = (text) => Buffer.from(text, 'latin1');

const PETS = 'id,name,weight,born,tame\n1,Rex,12.50,2030-01-31,true\n2,"Tom, Jr.",,2030-02-01,false\n';
const SCHEMA = {
  fields: [
    { name: 'id', type: 'integer' },
    { name: 'item', constraints: { unique: true } },
    { name: 'qty', type: 'integer', constraints: { minimum: 0 } },
  ],
  primaryKey: 'id',
};
const OWNERS = {
  fields: [{ name: 'pet', type: 'integer' }, { name: 'owner' }],
  foreignKeys: [{ fields: 'pet', reference: { resource: 'pets', fields: 'id' } }],
};

/** The files that every script finds in its folder. Records depend on them, so they may only be added to. */
export const FILES = {
  'pets.csv': PETS,
  'pets.tsv': 'id\tname\n1\tRex\n2\tTom, Jr.\n',
  'bank.csv': latin1('Statement\n\nday;payee;amount\n13.02.2031;Bäckerei Müller;-4,20\n14.02.2031;Größe;25,00\n'),
  'escaped.csv': "id|note\n1|'it\\'s|here'\n2|'and|there'\n",
  'events.json': '{"data":[{"id":1,"user":{"name":"Ada"},"tags":["a"]},{"id":2,"total":9.50}]}',
  'page.html': '<table id="a"><tr><th>x<th>y<tr><td>1<td>2</table><table id="b"><tr><th>z<tr><td>3</table>',
  'faulty.csv': 'id,item,qty\n1,bolt,4\n2,nut,5,6\n3,bolt,many\n3,pin,-1\n4,clip\n5,3" pipe,1\n',
  'owners.csv': 'pet,owner\n1,Ada\n9,Lin\n',
  'schema.json': json(SCHEMA),
  'schema.yaml': 'fields:\n  - {name: pet, type: integer}\n  - {name: owner, constraints: {maxLength: 2}}\n',
  'row.schema.json': json({ type: 'object', properties: { pet: { type: 'integer', maximum: 5 } } }),
  'datapackage.json': json({
    resources: [
      { name: 'pets', path: 'pets.csv', schema: { fields: [{ name: 'id', type: 'integer' }], fieldsMatch: 'subset' } },
      { name: 'owners', path: 'owners.csv', schema: OWNERS },
    ],
  }),
  'long.csv': `id,note\n${lines(9000, (at) => `${at},"line ${at}\nof a long note"`)}`,
  'long.txt': `Export\n\nid;note;n\n${lines(9000, (at) => `${at};a rather long note;${at % 7}${at % 999 === 998 ? ';x' : ''}`)}`,
};

const CONFIG = `
tables:
  - name: pets
    files: [pets.*, "!*.tsv"]
    schema: { fields: [{ name: id, type: integer }], fieldsMatch: subset }
    dialect: { delimiter: "," }
    encoding: utf-8
    rules: [weight < 10]
  - { files: owners.csv, together: true, schema: ${json(OWNERS)} }
  - { files: faulty.csv, format: csv, schema: "https://example.org/s/schema.json", ignore: missing-cell, warn: [extra-cell] }
urls: { "https://example.org/s/": . }
error: stray-quote`;

const validate = (input, flags = '') => `printf '${input}' | csvjet validate --report json ${flags}`;

export const RUNS = [
  // Each command's output in a pipe, and each format.
  'csvjet read pets.csv',
  'csvjet read --count pets.csv',
  'csvjet read --cell 2,name pets.csv',
  'csvjet read --arrays pets.csv',
  'csvjet write --json-path data events.json',
  'csvjet write --json-path data events.json | csvjet read --nest --omit-empty',
  'csvjet head -n 1 bank.csv',
  'csvjet head -1 pets.tsv',
  "csvjet select-columns '@-1,2-3,/^i/' --rename name=pet pets.csv",
  "csvjet select-columns '!born,name' pets.csv",
  'csvjet convert --rename id=a,b=c pets.tsv',
  'csvjet convert --source-column file pets.tsv owners.csv',
  'csvjet convert --excel pets.csv',
  'csvjet convert --part 2/2 pets.csv',
  'csvjet convert --table b page.html',
  ...['csv', 'tsv', 'json', 'jsonl', 'markdown', 'html', 'table'].map((to) => `csvjet convert --to ${to} pets.csv`),
  ...['xlsx', 'parquet', 'csv.gz'].map((end) => `csvjet convert pets.csv -o p.${end} && csvjet read p.${end}`),
  'csvjet convert faulty.csv --rejects bad -o good && cat bad',
  'csvjet convert --to json </dev/null',

  // Exit statuses, and the places of errors.
  'csvjet convert faulty.csv -o out.csv',
  'csvjet read --type name=integer pets.csv',
  'csvjet read missing.csv',
  'csvjet read --no-such-flag pets.csv',
  'csvjet read --to nothing pets.csv',
  'csvjet read -c nothing pets.csv',
  'csvjet no-such-command',
  'csvjet validate --schema pets.csv pets.csv',
  'csvjet convert long.csv | head -n 1',

  // Choosing rows, shaping columns, and splitting.
  'csvjet read --headers pets.csv',
  `csvjet convert pets.csv -w "weight > 2 and name like 'R%'" -w 'born >= 2030-01-01' --row-number n --add from=here`,
  'csvjet convert long.csv --random 4 --seed 7 -c id',
  'csvjet convert long.csv --tail 1',
  'csvjet convert faulty.csv --on-error repair --unique-by item --out-null NULL',
  'csvjet convert pets.csv pets.csv --unique --out-decimal-char , -D semicolon',
  'csvjet convert bank.csv --clean-names --type day=date:%d.%m.%Y --to jsonl',
  'csvjet convert --json-path data --explode tags events.json',
  "csvjet convert pets.csv --split 1 -o 'p/{}.csv' && head p/*",
  "csvjet convert pets.csv --split-by tame -c id,name -o 'p/tame={}/d.parquet' && ls p && csvjet read p",
  'csvjet convert pets.tsv --append -o pets.csv && cat pets.csv',
  ...['pgcopy', 'vertical'].map((to) => `csvjet convert --to ${to} pets.tsv`),
  'csvjet convert bank.csv --error guessed-encoding',
  "csvjet convert pets.csv -w 'nothing > 1'",

  // Reports.
  'csvjet sniff --stats --count pets.csv',
  'csvjet sniff --report schema --merge pets.csv pets.tsv',
  "csvjet validate --rule 'weight > 20' --rule 'id < 2' --report json pets.csv",
  'csvjet validate --schema schema.json --valid good.csv --rejects bad.csv faulty.csv >/dev/null || cat good.csv bad.csv',
  ...['.', '--config csvjet.yaml owners.csv'].map(
    (words) => `echo '${CONFIG}' >csvjet.yaml && csvjet validate --report json ${words}`,
  ),
  ...['pets.csv', 'bank.csv', 'escaped.csv', 'events.json', 'page.html'].map((file) => `csvjet sniff ${file}`),
  'gzip pets.tsv && csvjet sniff pets.tsv.gz',
  'csvjet convert pets.csv -o p.xlsx && csvjet sniff p.xlsx',
  'csvjet sniff --report schema bank.csv',
  'csvjet sniff --report flags bank.csv',
  'csvjet validate --report json pets.csv bank.csv',
  ...['text', 'json', 'junit', 'sarif', 'github'].map(
    (report) => `csvjet validate --schema schema.json --report ${report} faulty.csv`,
  ),
  'csvjet validate --schema schema.yaml --report json owners.csv',
  'csvjet validate --schema row.schema.json --report json owners.csv',
  'csvjet validate --package datapackage.json --report json',
  validate(''),
  validate('a,,a\\n1,2,3\\n'),
  validate('a,b\\n1,"2\\n'),
  validate('a,b\\n"1"x,2\\n'),
  validate('a,b\\n1,\\377\\n', '--encoding utf-8'),
  validate('a,b\\n1,23456789\\n', '--max-record-size 8'),
  validate('id,name\\n1,x\\n', '--schema schema.json'),
  validate('id,item,qty,more\\n1,x,2,3\\n', '--schema schema.json'),
];

/** A script that prints something to keep, and one that uses it later as the file `saved`. */
export const SAVED = [
  ['csvjet sniff bank.csv', 'csvjet read --dialect saved bank.csv'],
  ['csvjet sniff escaped.csv', 'csvjet read --dialect saved escaped.csv'],
  ['csvjet sniff --no-header pets.tsv', 'csvjet read --dialect saved pets.tsv'],
  ['csvjet sniff --table b page.html', 'csvjet read --dialect saved page.html'],
  ['csvjet sniff --json-path data events.json', 'csvjet read --dialect saved events.json'],
  ['csvjet sniff --report flags bank.csv', 'eval "csvjet read $(cat saved) bank.csv"'],
  ['csvjet sniff --report schema bank.csv', 'csvjet read --schema saved bank.csv'],
  ['csvjet sniff --report schema pets.csv', 'csvjet validate --schema saved --report json pets.csv'],
  ['csvjet sniff --report schema --constraints bank.csv', 'csvjet validate --schema saved --report json bank.csv'],
  ['csvjet sniff --stats bank.csv', 'csvjet read --dialect saved bank.csv'],
];

export const INDEXED = [
  'convert long.csv --rows 8000',
  'convert long.csv --rows 8000 --no-header --trim --fields 1-2',
  'convert long.txt --rows 8000 --on-error skip',
  'convert long.txt --rows 8000 --on-error repair',
];

const BODY = lines(6, (at) => `${at + 1},item ${at},${at * 3}`);
const TABLE = `id,name,qty\n${BODY}`;
const REPAIR = { onError: 'repair' };

/** An input, or several, and the options of `convert`, named after what they provoke. */
export const NOTICES = {
  'bare-values': ['[1,2]', { from: 'json' }],
  'code-fence': [`\`\`\`csv\n${TABLE}\`\`\`\n`],
  'date-as-text': ['day\n1850-01-31\n', { to: 'xlsx' }],
  'dropped-header': [TABLE + TABLE, REPAIR],
  'empty-column': ['a,b,\n1,2,\n3,4,\n'],
  'empty-row': [`${TABLE},,\n${BODY}`],
  'end-of-file-mark': [`${TABLE}\x1a`],
  'escaped-formula': ['a,b\n=B1,2\n', { escapeFormulas: true }],
  'guessed-comment': [`${TABLE}# a note\n${BODY}# another\n`],
  'guessed-encoding': [FILES['bank.csv']],
  'guessed-quote': [FILES['escaped.csv']],
  'idle-option': [TABLE, { sheet: 'A' }],
  'ignored-bom': [`\ufeff${TABLE}`, { encoding: 'latin1' }],
  'kept-misfit': [TABLE, { types: { name: 'integer' }, ...REPAIR }],
  'late-misfit': [`a,b\n${lines(3000, () => '1,2')}x,2\n`, { to: 'json', sample: 16 }],
  'mended-cells': [`${TABLE}7,,pin,6\n`, REPAIR],
  'mended-delimiter': [`${TABLE}7;pin;6\n${BODY}`, REPAIR],
  'mended-quote': [`${TABLE}7,"pin,6\n${BODY}`, REPAIR],
  'missing-column': [[TABLE, 'id,name\n1,x\n']],
  'nest-conflict': ['a,a.b\n1,2\n', { to: 'json', nest: true }],
  'next-table': [`${TABLE}\ncity,country\nOslo,Norway\nRome,Italy\n`, REPAIR],
  'no-columns': ['[{},{}]', { from: 'json' }],
  'number-as-text': ['n\n1234567890123456\n', { to: 'xlsx' }],
  'rename-clash': [TABLE, { rename: { id: 'name' } }],
  'repeated-header': [TABLE + TABLE],
  'repeated-key': ['{"a":1,"a":2}\n{"a":3}\n'],
  'several-tables': [FILES['page.html']],
  'short-row': [`${TABLE}7,pin\n`],
  'skipped-misfit': [TABLE, { types: { name: 'integer' }, onError: 'skip' }],
  'skipped-row': [`${TABLE}7,pin,6,5\n`, { onError: 'skip' }],
  'spoilt-column': [`${TABLE}${BODY}${BODY}7,pin,n/a\n`, { to: 'json' }],
  'surplus-cells': [`${TABLE}7,pin,6,,\n`],
  'totals-row': [`${TABLE}Total,,45\n`],
  'units-row': [`length,mass,time\nm,kg,s\n${lines(6, (at) => `${at}.5,2.5,3.5`)}`],
  'wide-row': [`${TABLE}7,pin,6,5\n`, { to: 'markdown', fields: 'any' }],
};
