// Every option of the table commands that bears on delimited input, alone and in likely pairs. One that has a second
// entry is known to cost more than 3 times, and docs/performance.md says so; the number is its own bound.
import { execSync } from 'node:child_process';
import { closeSync, openSync, readSync } from 'node:fs';
import { csvFile } from '../lib/data.js';
import { CSVJET, NODE } from '../lib/tools.js';

const CONVERT = [
  ...['-d ,', '--quote "\'"', '--no-quote', "--escape '\\'", '--newline LF', "--comment '#'", '--skip-initial-space'],
  ...[
    '--trim',
    '--trim-start',
    '--trim-chars LA',
    '--encoding windows-1252',
    '--lazy-quotes',
    '--strict',
    '--sample 4M',
  ],
  ...['--no-header', '--infer-header', '--header-rows 2', '--names a,b,c,d,e', '--skip-lines 1', '--skip-footer 100'],
  ...['--skip-empty-rows', '--fields any', '--on-error skip', '--on-error repair', '--rejects /dev/null'],
  ...['-c 5-1', '--rename origin=from', '--clean-names', '--source-column file', '--add year=2001', '--skip 1000000'],
  ...['--limit 10000000', '--bytes 100M-', '--part 2/2', "--where 'delay > 60'", '--where "origin like \'S%\'"'],
  ...['--where "origin ~ \'^(SFO|LAX)\'"', '--unique-by origin', '--tail 10', '--random 1000 --seed 1'],
  ...[
    '--type delay=integer',
    '--type distance=number',
    "--type 'date=datetime:%Y-%m-%d %H:%M:%S'",
    '--null LAX',
    '--bare-null',
  ],
  ...[
    '--to tsv',
    "-D ';'",
    "-D '||'",
    '--out-quote "\'"',
    "--out-escape '\\'",
    '--crlf',
    "--out-newline '\\0'",
    '--omit-header',
  ],
  ...['--quote-style all', '--quote-style nonnumeric', '--quote-style original', '--quote-style never', '--excel'],
  ...['--out-null NULL', '--out-decimal-char ,', '--out-encoding latin1', '--out-encoding utf-16le', '--bom always'],
  ...[
    '--trim --skip-empty-rows --skip-footer 1',
    '--trim --on-error repair',
    '--trim --excel',
    '--source-column file --excel',
  ],
  ...[
    "--where 'delay > 0' -c origin,destination",
    "--where 'delay > 60' --limit 500000",
    '--type delay=integer --rejects /dev/null',
  ],
  ['--to pgcopy', 6],
  ['--to markdown', 10],
  ['--to html', 10],
  ['--row-number row', 2],
  ['--unique', 20],
];
const READ = [
  '--count',
  '--arrays',
  '--nest',
  '--omit-empty',
  '--no-infer',
  '--to json',
  '--trim',
  '--null NA --omit-empty',
  '--decimal-char ,',
  '--group-char ,',
  '--source-column file',
  "--where 'delay > 0'",
];

const CHECKED = 2 ** 20;

/** The first mebibyte must be that of one thread with no kernels, which is too slow to give the whole. */
function startsAsPlain(words) {
  return (output, input) => {
    const plain = CSVJET.replace(NODE, `${NODE} --no-expose-wasm`);
    const wanted = execSync(`${plain} ${words} -q --threads 1 "$IN" | head -c ${CHECKED}`, {
      env: { ...process.env, IN: input },
      maxBuffer: 2 * CHECKED,
    });
    const [fd, start] = [openSync(output, 'r'), Buffer.alloc(CHECKED)];
    const size = readSync(fd, start);
    closeSync(fd);
    if (size === 0 || !start.subarray(0, size).equals(wanted))
      throw new Error('the output is not that of the plain code');
  };
}

export default async function* jobs({ megabytes }) {
  const input = await csvFile('flights', megabytes);
  for (const [command, list] of Object.entries({ convert: CONVERT, read: READ })) {
    const tools = [['', undefined], ...list].map((entry) => {
      const [flags, atMost] = Array.isArray(entry) ? entry : [entry, 3];
      const words = `${command} ${flags}`.trim();
      return {
        name: `\`${words.replaceAll('|', '\\|')}\``,
        command: `${CSVJET} ${words} "$IN" >"$OUT"`,
        check: startsAsPlain(words),
        atMost,
      };
    });
    yield { title: `options: ${command} flights`, input, runs: 3, tools };
  }
}
