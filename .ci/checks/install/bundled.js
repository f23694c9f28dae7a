// To be bundled for Node. It uses what loads on demand: formats, compression, code pages and YAML.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { parse, read, stringify, stringifyToBytes, validate, write } from 'csvjet';

async function main() {
  const text = 'town,size\nZürich,4\n';
  assert.equal(
    stringify(parse(stringifyToBytes(parse(text), { header: true, encoding: 'windows-1252' })), { header: true }),
    text,
  );
  for (const extension of ['csv.gz', 'xlsx', 'parquet', 'html']) {
    const file = { path: `bundled.${extension}` };
    await write(file, parse(text), { header: true });
    assert.deepEqual((await read(file)).records, [{ town: 'Zürich', size: '4' }]);
  }
  writeFileSync('bundled.yaml', 'fields: [{ name: town, type: integer }, { name: size }]');
  assert.equal((await validate({ text }, { schema: 'bundled.yaml' })).files[0].errorCount, 1);
  console.log('the bundle works');
}

main();
