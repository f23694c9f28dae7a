import { expect, test } from 'vitest';
import { COMMANDS } from '../../commands/commands.js';
import { flagNames } from '../../commands/flags/flag.js';
import { folder, shell } from '../support/cli.js';

const AB = 'a,b\n1,x\n2,y\n3,z\n';
const LONG_ROW = 'a,b\n1,2,3\n4,5\n';
const MANY = `a,b\n${Array.from({ length: 30 }, (_, at) => `${at + 1},x\n`).join('')}`;
const FILES = {
  'c.yaml': 'tables: [{ files: f.csv }]',
  'f.csv': AB,
  'dialect.json': '{"delimiter":"x"}',
  'schema.json': '{"fields":[{"name":"a","type":"boolean"},{"name":"b"}]}',
  'package.json': '{"resources":[{"name":"f","path":"f.csv"}]}',
};

/** The words after `csvjet`, standard input, and what is printed. In each, the flags make a difference. */
const CASES = [
  ['read --count --no-pager', AB, '3\n'],
  ["convert --fill-down a --set 'c = a * 2' --search y", 'a,b\n1,x\n,y\n', 'a,b,c\n1,y,2\n'],
  ['convert --unpivot b --limit 1', AB, 'a,name,value\n1,b,x\n'],
  ['convert --join f.csv --on a --join-type anti', 'a\n1\n4\n', 'a\n4\n'],
  ["convert --group-by a --pivot b --agg 'sum(a)' --sort 'a desc' --memory 1", AB, 'a,x,y,z\n3,,,3\n2,,2,\n1,1,,\n'],
  ['sort a --date-order mdy', 'a\n02/01/2031\n01/02/2031\n', 'a\n01/02/2031\n02/01/2031\n'],
  ['diff f.csv - --report text --label May --label June', AB, /From May to June/],
  ['diff f.csv - --key b --exact', 'a,b\n1.0,x\n2,y\n3,z\n', 'change,a,b\nbefore,1,x\nafter,1.0,x\n'],
  ['read --cell 2,b', AB, 'y\n'],
  ['read --headers', 'a,,a,"b\nc"\n1,2,3,4\n', 'a\ncolumn2\na_2\n"b\nc"\n'],
  ['head --lines 1', AB, 'a,b\n1,x\n'],
  ['convert --columns b,c --ignore-missing --limit 1', AB, 'b\nx\n'],
  ['convert --rename a=n --source-column file --skip 2', AB, 'file,n,b\nstdin,3,z\n'],
  ['convert f.csv --rows 2 --index; ls *.idx', '', 'a,b\n2,y\nf.csv.idx\n'],
  ['convert f.csv --bytes 5-9', '', 'a,b\n2,y\n'],
  ['convert f.csv --part 3/3', '', 'a,b\n3,z\n'],
  ['convert --append --output f.csv; cat f.csv', 'b,a\nw,4\n', `${AB}4,w\n`],
  ["convert --out-delimiter ';' --out-quote '~' --out-escape ^ --out-newline '$'", 'a,b\n1,x;~\n', 'a;b$1;~x;^~~$'],
  ['convert --crlf --quote-style all --omit-header', 'a\n1\n', '"1"\r\n'],
  ['convert --out-encoding utf-16le', 'a\n', 'a\0\n\0'],
  ['convert --bom always --escape-formulas', 'a\n=B1\n', "\ufeffa\n'=B1\n"],
  ['convert --excel', 'a\n=B1\n', "\ufeffa\r\n'=B1\r\n"],
  ['read --arrays --no-infer', 'a\n1\n', '["a"]\n["1"]\n'],
  ['read --nest --omit-empty', 'a.b,c\n1,\n', '{"a":{"b":1}}\n'],
  ['read --to table --max-width 7 --wrap', 'a\none two\n', /│ one │\n│ two │/],
  ['read --to table --color always', AB, /\x1b\[36m/],
  ['convert --from csv --no-header', '[1]\n', '[1]\n'],
  ["convert --delimiter x --quote '~' --escape ^", 'axb\n~1x^~~x2\n', 'a,b\n1x~,2\n'],
  ['read --no-quote', 'a\n"x"\n', '{"a":"\\"x\\""}\n'],
  ["convert --newline '$' --comment %", 'a,b$%note$1,2$', 'a,b\n1,2\n'],
  ['convert --skip-initial-space', 'a,b\n1, x\n', 'a,b\n1,x\n'],
  ['convert --keep-initial-space', 'a, b\n1, x\n', 'a, b\n1, x\n'],
  ['convert --trim', 'a,b\n x ,y\n', 'a,b\nx,y\n'],
  ['convert --trim-start', 'a,b\n x ,y\n', 'a,b\nx ,y\n'],
  ['convert --trim-chars _', 'a,b\n_x_,y\n', 'a,b\nx,y\n'],
  ['convert --encoding windows-1252', 'é\n', 'Ã©\n'],
  ['convert --lazy-quotes', 'a,b\n"x"y",z\n', 'a,b\n"x""y",z\n'],
  ['convert --dialect dialect.json', 'axb\n1x2\n', 'a,b\n1,2\n'],
  ['convert --strict 2>&1', 'a,b\n1\n', /error: row 1 has 1 field/],
  ['read --sample 16 2>&1', `a,b\n${'1,2\n'.repeat(2000)}x,2\n`, /^\{"a":1,"b":2\}/],
  ['convert --max-record-size 8 2>&1', 'a,b\n123456789,2\n', /limit of 8 bytes/],
  ['convert -t xlsx | csvjet read --sheet Nowhere 2>&1', AB, /error: .*Nowhere/],
  ['convert --table 2', '<table><tr><th>a</table><table><tr><th>b</table>', 'b\n'],
  ['write --json-path x.z', '{"x":{"y":[{"a":1}],"z":[{"b":2}]}}', 'b\n2\n'],
  ['read --infer-header', '1,2\n3,4\n5,6\n', /^\{"column1":1,"column2":2\}/],
  ['convert --header-rows 2', 'a,b\nc,d\n1,2\n', 'a c,b d\n1,2\n'],
  ['convert --names m,n --skip-lines 1 --skip-footer 1', AB, 'm,n\n2,y\n'],
  ['convert --skip-empty-rows', 'a,b\n,\n1,2\n', 'a,b\n1,2\n'],
  ['convert --fields any', LONG_ROW, LONG_ROW],
  ['convert --on-error skip --quiet 2>&1', LONG_ROW, 'a,b\n4,5\n'],
  ['convert --rejects bad; cat bad', LONG_ROW, 'a,b\n4,5\n1,2,3\n'],
  ['read --type a=date:%d/%m/%Y --null -', 'a\n01/02/2030\n-\n', '{"a":"2030-02-01"}\n{"a":null}\n'],
  ['read --schema schema.json', 'a,b\n1,x\n', '{"a":true,"b":"x"}\n'],
  ['read --decimal-char , --group-char .', 'a;b\n1.234,5;x\n', '{"a":1234.5,"b":"x"}\n'],
  ['convert --threads many 2>&1', AB, /--threads takes/],
  ['sniff --report flags', 'a;b\n1;2\n', /--delimiter ';'/],
  ["validate --rule 'a > 1' --warn rule-error", AB, /warning: the rule a > 1/],
  ["validate --rule 'a > 2' --valid - 2>log", AB, 'a,b\n3,z\n'],
  ['validate --config c.yaml', '', /f.csv: valid/],
  ['validate --report md=r >log; cat r', AB, /^#/],
  ["convert --where 'a > 1' --row-number n --add 'My Site=x' --limit 1", AB, 'n,a,b,My Site\n2,2,y,x\n'],
  ['convert --unique --clean-names', 'A b,c\n1,2\n1,2\n', 'a_b,c\n1,2\n'],
  ['convert --unique-by a', 'a,b\n1,2\n1,3\n', 'a,b\n1,2\n'],
  ['head --tail 11 | sed -n 2p', MANY, '20,x\n'],
  ['head --random 25 --seed 1 | csvjet read --count', MANY, '25\n'],
  ['convert --ignore short-row 2>&1', 'a,b\n1\n', 'a,b\n1,\n'],
  ['convert --error short-row 2>&1', 'a,b\n1\n', /error: .*short-row/],
  ["convert --split 2 -o '{}.csv'; cat 2.csv", AB, 'a,b\n3,z\n'],
  ["convert --split-by b -o '{}.csv'; cat y.csv", AB, 'a,b\n2,y\n'],
  ['convert --bare-null --out-null NULL', 'a,b\n,""\n', /^a,b\nNULL,("")?\n$/],
  ["convert --out-decimal-char , -D ';'", 'a,b\n1.5,x\n', 'a;b\n1,5;x\n'],
  ['convert --out-sheet S -t xlsx | csvjet convert --sheet S --range B1:B2', AB, 'b\nx\n'],
  ['convert --fill-merged --skip-hidden 2>&1', AB, /--fill-merged has no effect.*--skip-hidden has no effect/s],
  ['convert --compression none -t parquet | grep -ac xxxxxxxxxxxxxxxx', `a\n${'x'.repeat(999)}\n`, /^[1-9]/],
  ['convert -o z.zip; csvjet convert z.zip --member nothing 2>&1', AB, /error: .*nothing/],
  ['convert -t sql --sql-dialect mysql --out-table t', AB, /CREATE TABLE `t`/],
  ['convert --from pgcopy --dump-dialect postgres', 'a\n\\061\n', 'a\n1\n'],
  ['convert --widths 1,2', 'abc\n123\n', 'a,bc\n1,23\n'],
  ['write --json-shape map', '{"k":{"a":1}}', 'key,a\nk,1\n'],
  ['write --explode n', '[{"a":1,"n":[2,3]}]', 'a,n\n1,2\n1,3\n'],
  ['sniff --stats', AB, /"distinct":3/],
  ['sniff --report schema --merge --constraints f.csv f.csv', '', /"required": true/],
  ['validate --package package.json', '', /f.csv: valid/],
  ['validate --max-errors 0 --report json', 'a,b\n1\n2\n', /"errorCount":2,.*"errors":\[\]/],
  ['validate --fail-fast --report json', 'a,b\n1\n2\n', /"errorCount":1,/],
  ['validate --baseline known --update-baseline; cat known', 'a,b\n1\n', /"stdin","missing-cell"/],
];

test.each(CASES)('%s', (words, input, printed) => {
  const { out } = shell(`csvjet ${words}`, { cwd: folder(FILES), input });
  expect(out).toEqual(typeof printed === 'string' ? printed : expect.stringMatching(printed));
});

test('every flag has a case above', () => {
  const used = new Set(CASES.flatMap(([words]) => words.split(/[ ;]/)));
  const flags = COMMANDS.flatMap(({ groups }) => groups).flatMap((group) => group.flags);
  const names = new Set(flags.map((flag) => flagNames(flag).at(-1)));
  expect([...names].filter((name) => !used.has(name))).toEqual([]);
});
