// The headline jobs, gzip and start-up, beside a build of the latest release.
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
import where from './where.js';

const RELEASE = '7553671';

/** The goal is 1, and the rest is for noise. */
const AT_MOST = 1.15;
const RUNS = 7;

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
    check(output) {
      writeFileSync(output, gunzipSync(readFileSync(output)));
      return sameValues('csv')(output, plain);
    },
    tools: tools('convert "$IN" -o "$OUT"'),
  };
}

/** Options that are steps of the plan. */
async function* options({ megabytes }) {
  const [input, { pick }] = [await csvFile('flights', megabytes / 2.5), SHAPES.flights];
  for (const flags of [
    '--null NA',
    '--type delay=integer',
    '--source-column file',
    '--unique-by 1-5',
    '--tail 1000000',
  ]) {
    const command = `${CSVJET} select-columns ${pick} ${flags} "$IN" >"$OUT"`;
    yield { title: `select two columns with ${flags}`, input, tools: [{ name: 'csvjet', command }] };
  }
}

/** For a job without a check of its own: each output must be the first one's, which is the release's. */
function sameOutputs() {
  let first;
  return (output) => {
    const bytes = readFileSync(output);
    first ??= bytes;
    if (bytes.length === 0 || !bytes.equals(first)) throw new Error("the output is not the release's");
  };
}

export default async function* jobs(settings) {
  const released = `${NODE} ${word(join(await cached(RELEASE, buildRelease), 'bin/csvjet.js'))}`;
  for (const suite of [select, where, json, validate, options, gzip, startup]) {
    for await (const job of suite(settings)) {
      const tool = job.tools.find(({ name }) => name.startsWith('csvjet'));
      const first = {
        ...tool,
        name: RELEASE,
        command: tool.command.replace(CSVJET, () => released),
        memoryUnder: undefined,
      };
      yield { runs: RUNS, check: sameOutputs(), ...job, tools: [first, { ...tool, atMost: AT_MOST }] };
    }
  }
}
