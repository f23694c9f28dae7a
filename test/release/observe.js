// What a script can see of the build at `root`, without the wording of messages, which is free to change.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FILES } from './cases.js';

/** Runs a bash script in a fresh folder that holds `FILES` and `more`. */
export function run(root, script, more = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'csvjet-release-'));
  try {
    for (const [name, content] of Object.entries({ ...FILES, ...more })) writeFileSync(join(cwd, name), content);
    const env = { ...process.env, CSVJET_NODE: process.execPath, CSVJET_BIN: join(root, 'bin/csvjet.js') };
    const whole = `csvjet() { "$CSVJET_NODE" "$CSVJET_BIN" "$@"; }\n${script}`;
    const { status, stdout, stderr } = spawnSync('bash', ['--norc', '-o', 'pipefail', '-c', whole], { cwd, env });
    return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** For each command, each spelling of a flag in its help: `false` if it takes no value, else its choices or `true`. */
export function flagsOf(root) {
  const help = (command) => run(root, `csvjet ${command} --help`).out.replace(/\n {4,}/g, ' ');
  const commands = Array.from(
    help('')
      .split('\nCommands:')[1]
      .matchAll(/^ {2}([a-z-]+)/gm),
    ([, name]) => name,
  );
  const flagsIn = (text) =>
    [...text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?(.*)/gm)].flatMap(([, short, long, takesValue, rest]) => {
      const choices = /\(choices: (.*?)\)/.exec(rest)?.[1];
      const value = choices ? JSON.parse(`[${choices}]`) : Boolean(takesValue);
      return [[long, value], ...(short ? [[short, long]] : [])];
    });
  const names = ['', ...commands.filter((name) => name !== 'help')];
  return Object.fromEntries(names.map((name) => [name, Object.fromEntries(flagsIn(help(name)))]));
}

const FREE_KEYS = new Set(['message', 'hint', 'text', 'confidence', 'driver', 'ruleIndex']);

/** A JSON report, in which only the type of what is free to change is left. */
const jsonShape = (text) => JSON.parse(text, (key, value) => (FREE_KEYS.has(key) ? typeof value : value));

const matches = (text, pattern) => Array.from(text.matchAll(pattern), ([, ...parts]) => parts.join(' '));

/** Each element of a JUnit report with the names of its attributes, and the counts. */
function junitShape(xml) {
  const parts = [...xml.matchAll(/<(\w+)([^>]*)>/g)].flatMap(([, element, attributes]) =>
    [...attributes.matchAll(/(\w+)="([^"]*)"/g)].map(([, name, value]) => [
      `${element} ${name}`,
      ['tests', 'failures', 'type'].includes(name) ? value : true,
    ]),
  );
  return Object.fromEntries(parts);
}

function shapeOf(script, out) {
  const [, command, report] = /csvjet (sniff|validate)(?:.* --report (\w+))?[^|&]*$/.exec(script) ?? [];
  if (command === undefined || report === 'flags' || out === '') return out;
  if (report === 'text') return matches(out, /^(\S+): (error|warning|invalid|valid):(?:.* \[([\w-]+)\]$)?/gm);
  if (report === 'github') return matches(out, /^::(\w+) (.*?)::/gm);
  return report === 'junit' ? junitShape(out) : jsonShape(out);
}

/** A script's status, its data or the shape of its report, and the place of its error. */
export function outcomeOf(root, script, more) {
  const { status, out, err } = run(root, script, more);
  return { status, out: shapeOf(script, out), errors: matches(err, /^(\S+): error: /gm) };
}

/** The codes of the notices that the library gives for a conversion. */
export async function noticesOf(root, [input, options]) {
  const { convert } = createRequire(import.meta.url)(join(root, 'dist/lib/index.cjs'));
  const codes = new Set();
  const sources = Array.isArray(input) ? input.map((text) => ({ text })) : Buffer.from(input);
  await convert(sources, new WritableStream(), { ...options, onNotice: ({ code }) => codes.add(code) });
  return [...codes].sort();
}
