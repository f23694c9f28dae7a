import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

const FILES = {
  'plain.csv': 'a,b,c\n1,x,2\n',
  'semi.csv': 'c;d\n1,5;u\n',
  'thousands.csv': 'c,d\n"1,500",v\n',
  'ragged.csv': 'a,b\n1,2,3\n4\n',
  'twins.csv': 'v,v,\n1,2,3\n',
  'long.csv': `n\n${'1\n'.repeat(30)}`,
  'misfits.csv': 'n\n1\nx\n2\ny\n3\n',
  'unended.csv': 'a,b\n1,2\n3,4,5',
  'rows.jsonl': '{"a":1}\n',
};

const run = (script) => shell(script, { cwd: folder(FILES) });

test.each([
  ['read twins.csv -c v_2,column3', '{"v_2":2,"column3":3}\n'],
  ['read twins.csv --source-column s', '{"s":"twins.csv","v":1,"v_2":2,"column3":3}\n'],
  ['select-columns v_2,column3 twins.csv', 'v,\n2,3\n'],
  ['convert plain.csv -c c -c a', 'c,a\n2,1\n'],
  ['convert plain.csv --rename a=k -c b,k', 'b,k\nx,1\n'],
  ['read -q semi.csv thousands.csv', '{"c":"1,5","d":"u"}\n{"c":"1,500","d":"v"}\n'],
  ['convert --fields any ragged.csv --source-column s', 's,a,b\nragged.csv,1,2,3\nragged.csv,4\n'],
  ['convert --fields any -q ragged.csv plain.csv', 'a,b,c\n1,2,,3\n4\n1,x,2\n'],
  ["select-columns '!a' --fields any ragged.csv", 'b\n2,3\n""\n'],
  ['select-columns 2- --fields any ragged.csv', 'b\n2,3\n""\n'],
  ["select-columns '!2-' --fields any ragged.csv", 'a\n1\n4\n'],
  ['select-columns d,c semi.csv -o semi.csv; cat semi.csv', 'd;c\nu;1,5\n'],
  ['head -q -n 2 misfits.csv --type n=integer --on-error skip', 'n\n1\n2\n'],
  ['convert -q --rows 3-4 misfits.csv --type n=integer --on-error skip', 'n\n3\n'],
  ['read -q --count unended.csv unended.csv --rejects bad; cat bad', '2\n3,4,5\n3,4,5'],
  ['head -2 long.csv', 'n\n1\n1\n'],
  ['head --rows 3-14 long.csv', `n\n${'1\n'.repeat(12)}`],
  ["convert thousands.csv -D ', '", 'c, d\n"1,500", v\n'],
])('%s', (command, out) => {
  expect(run(`csvjet ${command}`)).toMatchObject({ status: 0, out, err: '' });
});

test.each([
  ['convert plain.csv --sheet 2', '--sheet has no effect on csv input'],
  ["convert rows.jsonl -d ';'", '--delimiter has no effect on jsonl input'],
  ['convert plain.csv --arrays', '--arrays has no effect on csv output'],
  ['read plain.csv --excel', '--excel has no effect on jsonl output'],
  ['read plain.csv --rename a=b', 'two columns named "b"'],
])('%s has a notice', (command, notice) => {
  expect(run(`csvjet ${command}`)).toMatchObject({ status: 0, err: expect.stringContaining(notice) });
});

test.each([
  ["select-columns '!*' plain.csv -o plain.csv", 'leaves no column'],
  ['convert plain.csv >>plain.csv', 'both an input and the standard output'],
  ['read --cell 1,z --ignore-missing plain.csv', 'no column matches "z"'],
  ['convert plain.csv --to jsonl --append -o plain.csv', 'cannot append jsonl'],
])('%s is refused and harms nothing', (command, message) => {
  expect(run(`csvjet ${command}; echo $?; cat plain.csv`)).toMatchObject({
    out: `2\n${FILES['plain.csv']}`,
    err: expect.stringContaining(message),
  });
});

test.each([
  ['a code page', "printf 'a,b\\n1,caf\\xe9\\n'", 'f.csv', 'tail -n 1 f.csv | od -An -tx1', ' 33 2c e9 0a\n'],
  [
    'a code page that shows after the sample',
    "{ echo a,b; seq -f '%g,plain' 40000; printf '1,caf\\xe9\\n'; }",
    'f.csv',
    'tail -n 1 f.csv | od -An -tx1',
    ' 33 2c e9 0a\n',
  ],
  ['gzip under a plain name', "printf 'a,b\\n' | gzip", 'f.csv', 'gzip -dc <f.csv', 'a,b\n3,é\n'],
  ['plain text under a .gz name', "printf 'a,b\\n'", 'f.csv.gz', 'cat f.csv.gz', 'a,b\n3,é\n'],
  ['CSV under any name', "printf 'b;a\\n'", 'f.txt', 'cat f.txt', 'b;a\né;3\n'],
  ['a space after the delimiter', "printf 'a, b\\n1, 2\\n'", 'f.csv', 'cat f.csv', 'a, b\n1, 2\n3, é\n'],
  ['a file with bad rows', "printf 'a,b\\n1,2\\n1,2,3\\n'", 'f.csv', 'cat f.csv', 'a,b\n1,2\n1,2,3\n3,é\n'],
  ['JSON Lines of arrays', `echo '["b","a"]'`, 'f.jsonl', 'cat f.jsonl', '["b","a"]\n["é",3]\n'],
])('--append follows %s', (_, make, name, show, out) => {
  const script = `${make} >${name} && csvjet read -q --append -o ${name} && ${show}`;
  expect(shell(script, { cwd: folder(), input: 'a,b\n3,é\n' })).toMatchObject({ status: 0, out, err: '' });
});

test('--append tells of its guesses about the file, and of nothing else in it', () => {
  const cwd = folder({ 'f.csv': Buffer.from('a,b,\n1,caf\xe9,\n', 'latin1') });
  const { err } = csvjet(['convert', '--append', '-o', 'f.csv'], { cwd, input: 'a,b\n3,4\n' });
  expect(err).toMatch(/^f.csv:2: notice: the text is not UTF-8.*--out-encoding.*\n$/);
});

test('--append keeps cells beyond the header', () => {
  const { out } = run('csvjet convert -q --fields any ragged.csv --append -o plain.csv; tail -n 2 plain.csv');
  expect(out).toBe('1,2,,3\n4\n');
});

test.each([
  ['f.csv', 'a,b\n1,"open\n', 1, /^f.csv:2:2: error: cannot append/],
  ['f.jsonl', '[\n{"a":1}\n]\n', 2, /holds json/],
])('--append refuses to continue %s with %j', (name, content, status, message) => {
  const result = csvjet(['convert', '--append', '-o', name], { cwd: folder({ [name]: content }), input: 'a,b\n3,4\n' });
  expect(result).toMatchObject({ status, err: expect.stringMatching(message) });
});
