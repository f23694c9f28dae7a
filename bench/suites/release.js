// The headline jobs, gzip and start-up, beside a build of the first release.
import { execSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { cached, csvFile } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET, NODE, word } from '../lib/tools.js';
import json from './json.js';
import select from './select.js';
import startup from './startup.js';
import validate from './validate.js';

const RELEASE = 'e242778';

/** The goal is 1, and the rest is for noise. The release runs twice, to show how much noise there is. */
const AT_MOST = 1.05;
const RUNS = 21;

function buildRelease(folder) {
  mkdirSync(folder);
  execSync(`git archive ${RELEASE} | tar -x -C ${word(folder)}`, { cwd: join(import.meta.dirname, '../..') });
  execSync(`${NODE} scripts/setup.js`, { cwd: folder, stdio: ['ignore', 2, 2] });
}

async function* gzip({ megabytes }) {
  const plain = await csvFile('flights', megabytes / 5);
  const packed = await cached(`flights-${megabytes / 5}.csv.gz`, (path) =>
    execSync(`gzip -c ${word(plain)} >${word(path)}`),
  );
  const { pick } = SHAPES.flights;
  const tools = (words) => [{ name: 'csvjet', command: `${CSVJET} ${words}` }];
  yield {
    title: 'gzip: select two columns',
    input: packed,
    check: (output) => sameValues('csv', pick)(output, plain),
    tools: tools(`select-columns ${pick} "$IN" >"$OUT"`),
  };
  yield {
    title: 'gzip: to JSON Lines',
    input: packed,
    check: (output) => sameValues('jsonl')(output, plain),
    tools: tools('read "$IN" >"$OUT"'),
  };
  yield {
    title: 'gzip: as output',
    input: plain,
    extension: '.csv.gz',
    runs: 7,
    check(output) {
      writeFileSync(output, gunzipSync(readFileSync(output)));
      return sameValues('csv')(output, plain);
    },
    tools: tools('convert "$IN" -o "$OUT"'),
  };
}

/** Of `validate`, the job that the release can do too. */
async function* typedValidation(settings) {
  yield (await validate(settings).next()).value;
}

export default async function* jobs(settings) {
  const released = `${NODE} ${word(join(await cached(RELEASE, buildRelease), 'bin/csvjet.js'))}`;
  for (const suite of [select, json, typedValidation, gzip, startup]) {
    for await (const job of suite(settings)) {
      const tool = job.tools.find(({ name }) => name.startsWith('csvjet'));
      const first = { name: RELEASE, command: tool.command.replace(CSVJET, () => released), check: tool.check };
      const again = { ...first, name: `${RELEASE} again`, atMost: AT_MOST };
      yield { runs: RUNS, ...job, tools: [first, { ...tool, atMost: AT_MOST }, again] };
    }
  }
}
