import { expect, test } from 'vitest';
import { briefly, validate } from './support.js';

const found = async (content, name = 'd.csv', options = {}) => briefly(await validate(content, {}, { name, options }));

test.each([
  ['<!DOCTYPE html>\n<html><body><table><tr><td>User<td><input></table>\n'],
  ['\ufeff\n<html lang="en">\n<p>Sign in\n'],
  ['<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>'],
  ['<html><table><tr><td>Password<td><input type="password"></table>', 'd.xlsx'],
  ['<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>', 'stdin'],
  ['404: Not Found'],
  ['Too Many Requests\n', 'd.txt'],
  ['{"error":{"code":403,"message":"no"}}'],
  ['{"message":"Not Found","documentation_url":"x","status":"404"}', 'd.json'],
  [`version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 1\n`, 'd.parquet'],
  ['{"fields":[{"name":"a"}],"primaryKey":["a"]}', 'schema.json'],
  ['{"resources":[{"path":"a.csv"}]}', 'stdin'],
])('%j is not data', async (content, name) => {
  for (const strict of [false, true]) expect(await found(content, name, { strict })).toEqual(['source-error 1:']);
});

test.each([
  ['error,count\nNot Found,3\n'],
  ['status\nNot Found\n'],
  ['<id>,<name>\n1,x\n'],
  ['{"message":"a","id":1}\n{"message":"b","id":2}\n', 'd.jsonl'],
  ['{"message":"ok","data":[{"a":1}]}', 'd.json'],
  ['<table><tr><th>a<tr><td>1</table>', 'd.html'],
  ['title\n=======\nx\n'],
  ['id,diff\n1,"a\n<<<<<<< HEAD\nb\n=======\n>>>>>>> x\n"\n'],
])('%j is data', async (content, name) => {
  expect(await found(content, name)).toEqual([]);
});

const conflict = (ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> 1a2b (Add a, b)\n`;

test.each([
  ['among the rows', 'a,b\n1,2\n', conflict('3,4', '3,5')],
  ['in the header', '', `${conflict('a,b', 'a,c')}1,2\n`],
  ['in one column', 'a\n1\n', conflict('2', '3')],
  ['past the sample', `a,b\n${'1,2\n'.repeat(70_000)}`, conflict('3,4', '3,5').replace(', b', '')],
  ['in one column, past the sample', `a\n${'123\n'.repeat(70_000)}`, conflict('2', '3').replace(', b', '')],
  ['in JSON', '[\n', `${conflict('{"a":1}', '{"a":2}')}]\n`, 'd.json'],
  ['in JSON Lines, past the sample', '{"a":1}\n'.repeat(40_000), conflict('{"a":1}', '{"a":2}'), 'd.jsonl'],
])('a merge conflict %s', async (_, above, rest, name) => {
  const first = above.split('\n').length;
  expect(await found(above + rest, name)).toEqual([0, 2, 4].map((line) => `conflict-marker ${first + line}:`));
});
