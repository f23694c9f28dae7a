import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DATA } from './data.js';
import { programVersion } from './tools.js';

/** Extra certificates add a fixed delay to every start of Node, which is no part of any tool. */
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;

const memoryFile = join(DATA, `memory-${process.pid}`);
const hasGnuTime = spawnSync('time', ['-f', '%M', 'true']).status === 0;

function runOnce({ name, command, status: wanted = 0 }, input, output) {
  rmSync(output, { force: true, recursive: true });
  const words = [...(hasGnuTime ? ['time', '-f', '%M', '-o', memoryFile] : []), 'sh', '-c', command];
  const env = { ...environment, IN: input, OUT: output };
  const start = performance.now();
  const { status, stderr } = spawnSync(words[0], words.slice(1), { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const seconds = (performance.now() - start) / 1000;
  if (status !== wanted) throw new Error(`${name} exited with ${status}: ${stderr.toString().slice(0, 400)}`);
  const kibibytes = hasGnuTime ? Number(readFileSync(memoryFile, 'utf8').trim().split('\n').at(-1)) : Number.NaN;
  return { seconds, megabytes: (kibibytes * 1024) / 1e6 };
}

/** Runs at least this long are repeated less often, and not at all. */
const [SLOW_SECONDS, SLOWEST_SECONDS] = [1.5, 5];
const SLOW_RUNS = 3;

async function takeSample(job, result, isChecked) {
  const { tool, input, samples } = result;
  const output = join(DATA, `output-${process.pid}${tool.extension ?? job.extension ?? ''}`);
  try {
    samples.push(runOnce(tool, input, output));
    if (isChecked) await (tool.check ?? job.check)(output, input);
  } catch (error) {
    result.failure ??= error.message;
  }
  rmSync(output, { force: true, recursive: true });
}

/** Times tools by turns, so that drift in the machine hits all alike. These runs, if any, replace the earlier ones. */
async function timeByTurns(job, results, runs) {
  for (const result of runs > 0 ? results : []) result.samples = [];
  for (let run = 0; run < runs; run++) for (const result of results) await takeSample(job, result, false);
}

/** The tools that have a goal for their time, and the first, which they are compared with. */
function contenders([first, ...others]) {
  const withGoal = others.filter(({ tool }) => (tool.atLeast ?? tool.atMost) !== undefined);
  return withGoal.length > 0 ? [first, ...withGoal] : [];
}

/**
 * Runs each of a job's tools once to check its output, and then times it. The quick ones go last and together: after
 * a pause a virtual machine is slow to hand out memory, which would be charged to whichever ran after a slow one.
 * Contenders are in that group however slow they are, so that a goal never rests on runs made at different times.
 * Returns, for each tool that is installed, its median time, that time per input byte, and its greatest memory.
 */
export async function measure(job, defaultRuns) {
  const runs = job.runs ?? defaultRuns;
  const tools = job.tools.filter(({ needs }) => needs === undefined || programVersion(needs));
  const results = tools.map((tool) => ({ tool, input: tool.input ?? job.input, samples: [] }));
  for (const result of results) {
    // A slow run is not repeated, so even the first must find its input cached.
    spawnSync('cat', [result.input], { stdio: 'ignore' });
    await takeSample(job, result, true);
  }
  const working = results.filter(({ failure }) => !failure);
  const contending = contenders(results);
  const last = working.filter((result) => contending.includes(result) || result.samples[0].seconds < SLOW_SECONDS);
  const slow = working.filter((result) => !last.includes(result) && result.samples[0].seconds < SLOWEST_SECONDS);
  await timeByTurns(job, slow, Math.min(runs, SLOW_RUNS));
  await timeByTurns(job, last, runs);
  rmSync(memoryFile, { force: true });
  return results.map(({ tool, input, samples, failure }) => {
    const seconds = samples.map((sample) => sample.seconds).sort((a, b) => a - b)[samples.length >> 1];
    const bytes = statSync(input).size;
    const cost = job.perByte === false ? seconds : seconds / bytes;
    return { tool, failure, bytes, seconds, cost, megabytes: Math.max(...samples.map((sample) => sample.megabytes)) };
  });
}
