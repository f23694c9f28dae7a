// A user's program. It is compiled against the installed types, once as an ES module and once as CommonJS, and run.
import assert from 'node:assert/strict';
import { CsvjetError, convert, parse, read, stringify, validate } from 'csvjet';

async function main([big]: string[]): Promise<void> {
  if (big) {
    await convert({ path: big }, process.stdout, { to: 'csv', threads: 2 });
    return;
  }
  const rows: string[][] = parse('id,name\n007,Zoë\n').rows;
  assert.deepEqual(rows, [['007', 'Zoë']]);
  assert.equal(stringify(rows), '007,Zoë\n');
  assert.deepEqual(parse(Buffer.from('id,name\n007,Zo\xeb\n', 'latin1'), { encoding: 'windows-1252' }).rows, rows);
  for (const extension of ['tsv', 'json', 'jsonl', 'md', 'html', 'xlsx', 'parquet', 'csv.gz']) {
    const file = { path: `library.${extension}` };
    await convert(Buffer.from('id,name\n007,Zoë\n'), file);
    assert.deepEqual((await read(file)).rows, rows, extension);
  }
  assert.equal((await validate(Buffer.from('a,b\n1\n'))).valid, false);
  // @ts-expect-error: the types are real ones, which refuse a number.
  assert.throws(() => parse(1), CsvjetError);
}

void main(process.argv.slice(2));
