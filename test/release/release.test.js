// Later releases may add to what an earlier one did, but may not take from it or change it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { csvjet, folder, ROOT } from '../support/cli.js';
import { FILES, NOTICES } from './cases.js';
import { wordsIn } from './codes.js';
import { flagsOf, noticesOf, outcomeOf } from './observe.js';
import { typesOf } from './types.js';

/** An index file is a prefix that ends with a length, a description in JSON of that length, checkpoints and a CRC. */
const PREFIX_SIZE = 16;
const descriptionEnd = (index) => PREFIX_SIZE + index.readUInt32LE(PREFIX_SIZE - 4);
const descriptionOf = (index) => JSON.parse(index.subarray(PREFIX_SIZE, descriptionEnd(index)));

/** `index` with the time stamps of `fresh`, since a copy of its file cannot be given the old ones. */
function restamped(index, fresh) {
  const facts = descriptionOf(index);
  const { modified, changed } = descriptionOf(fresh).source;
  const description = Buffer.from(JSON.stringify({ ...facts, source: { ...facts.source, modified, changed } }));
  const bytes = Buffer.concat([index.subarray(0, PREFIX_SIZE), description, index.subarray(descriptionEnd(index))]);
  bytes.writeUInt32LE(description.length, PREFIX_SIZE - 4);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
  return bytes;
}

/** Attributes of a JUnit report that were wrong to write: Jenkins' schema refuses them. */
const WITHDRAWN = ['testcase file', 'testcase line'];

const RELEASES = readdirSync(import.meta.dirname).filter((name) => !name.includes('.'));

/** Releases were mostly asked the same, and this build has to answer only once. */
function once(ask) {
  const answers = new Map();
  return (...question) => {
    const key = JSON.stringify(question);
    if (!answers.has(key)) answers.set(key, ask(ROOT, ...question));
    return answers.get(key);
  };
}
const [flagsNow, typesNow, wordsNow, outcomeNow] = [flagsOf, typesOf, wordsIn, outcomeOf].map(once);

describe.each(RELEASES)('as in %s', (release) => {
  const recorded = (name) =>
    readFileSync(join(import.meta.dirname, release, `${name}.jsonl`), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line, (key, value) => (WITHDRAWN.includes(key) ? undefined : value)));

  test('each command has its flags, their short names and their choices', () => {
    const now = flagsNow();
    for (const [command, flags] of recorded('flags')) {
      for (const [flag, value] of Object.entries(flags)) {
        const [name, found] = [`${command} ${flag}`, now[command]?.[flag]];
        if (!Array.isArray(value)) expect(found, name).toBe(value);
        else if (found !== true) expect(found, name).toEqual(expect.arrayContaining(value));
      }
    }
  });

  test('the library has its exports, with their types', () => {
    const now = typesNow();
    const then = Object.fromEntries(recorded('types'));
    // A destination is typed by its methods; test/api/types.mts passes it a real WritableStream.
    const has = (path, kind) => now[path]?.includes(kind) || (kind === 'WritableStream' && `${path}.getWriter` in now);
    const lost = Object.entries(then).flatMap(([path, kinds]) =>
      kinds.filter((kind) => !has(path, kind)).map((kind) => `${path}: ${kind}`),
    );
    expect(lost).toEqual([]);

    const isGiven = (path) => /Options\.\w+$|\(\d\)$/.test(path);
    // A parameter is new only if its function, which the path of its result stands for, was there before.
    const parent = (path) => path.replace(/\.\w+$/, '').replace(/\(\d\)$/, '()');
    const breaks = (path) =>
      isGiven(path)
        ? !(path in then) && parent(path) in then && !now[path].includes('undefined')
        : now[path].includes('undefined') && then[path]?.includes('undefined') === false;
    expect(Object.keys(now).filter(breaks), 'new demands, and results that may now be missing').toEqual([]);
  });

  test('the source still has every code of a notice, a finding or an error', () => {
    const words = wordsNow();
    expect(recorded('codes').filter((code) => !words.includes(code))).toEqual([]);
  });

  test.each(recorded('runs'))('%s', (script, outcome) => {
    expect(outcomeNow(script)).toMatchObject(outcome);
  });

  test.each(recorded('notices'))('the notice %s keeps its code', async (name, codes) => {
    expect(codes).toContain(name);
    expect(await noticesOf(ROOT, NOTICES[name])).toEqual(expect.arrayContaining(codes));
  });

  test.each(recorded('saved'))('what sniff saved still serves: %s', (script, saved, outcome) => {
    expect(outcomeNow(script, { saved })).toMatchObject(outcome);
  });

  test.each(recorded('indexes'))('a stored index is used, and not rebuilt: %s', (words, stored, out) => {
    const cwd = folder(FILES);
    const path = join(cwd, `${words.split(' ')[1]}.idx`);
    const read = () => csvjet([...words.split(' '), '--index'], { cwd });
    read();
    const index = restamped(Buffer.from(stored, 'base64'), readFileSync(path));
    writeFileSync(path, index);
    expect(read()).toMatchObject({ status: 0, out, err: expect.not.stringContaining('index') });
    expect(readFileSync(path)).toEqual(index);
  });
});
