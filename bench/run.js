// Runs the suites in bench/suites. See bench/README.md.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { installBenchPackages } from './install.js';
import { measure } from './lib/measure.js';
import { report } from './lib/report.js';
import { packageVersions, programVersion } from './lib/tools.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    size: { type: 'string', default: '500' },
    runs: { type: 'string', default: '7' },
    only: { type: 'string' },
  },
});
const available = readdirSync(join(import.meta.dirname, 'suites')).map((name) => name.replace(/\.js$/, ''));
const unknown = positionals.find((name) => !available.includes(name));
if (unknown) {
  console.error(`there is no suite ${unknown}; choose from ${available.join(', ')}`);
  process.exit(2);
}

installBenchPackages();
const programs = ['zsv', 'polars', 'qsv', 'mlr', 'csvcut', 'cut'].map(
  (name) => `${name} ${programVersion(name) ?? 'not found'}`,
);
console.log(`${availableParallelism()} cores, ${cpus()[0].model}, Node ${process.versions.node}`);
console.log([...programs, ...packageVersions()].join(', '));

let missed = 0;
for (const name of positionals.length > 0 ? positionals : available) {
  const { default: jobs } = await import(`./suites/${name}.js`);
  for await (const job of jobs({ megabytes: Number(values.size) })) {
    if (values.only && !new RegExp(values.only).test(job.title)) continue;
    const outcome = report(job, await measure(job, Number(values.runs)));
    console.log(outcome.text);
    missed += outcome.missed;
  }
}
console.log(`\n${missed} goals missed or runs failed`);
process.exitCode = missed > 0 ? 1 : 0;
