// Flags and operands that are well-formed, and so are obeyed, but most likely do not say what was meant.
import { fstatSync } from 'node:fs';
import { formatOfPath } from '../src/api/options-table.js';
import { Events } from '../src/base/events.js';
import { quoted, shellWord } from '../src/base/text.js';
import { fileSystem } from '../src/node/file-system.js';
import type { Call, GivenFlag } from './call.js';
import type { Settings } from './flags/flag.js';
import { print, usesColor } from './terminal/streams.js';

interface Slip {
  flags: readonly string[];
  code: string;
  pattern: RegExp;
  /** What the flag does as it stands, and what it should be instead. */
  explain(name: string, value: string): [message: string, hint: string];
}

const SEPARATORS = ['--delimiter', '--out-delimiter', '--newline', '--out-newline'];

const oneEach = (name: string, values: readonly string[]): string =>
  `for several, repeat the flag: ${values.map((value) => `${name} ${shellWord(value)}`).join(' ')}`;

const SLIPS: readonly Slip[] = [
  {
    flags: ['--rename', '--add', '--type'],
    code: 'list-as-value',
    pattern: /=.*,[^,=]+=/s,
    explain: (name, value) => [
      `${name} takes one pair, so all of ${quoted(value.slice(value.indexOf('=') + 1))} belongs to the first`,
      oneEach(name, value.split(/,\s*(?=[^,=]+=)/)),
    ],
  },
  {
    flags: ['--null'],
    code: 'list-as-value',
    pattern: /^\D*,\D*$/,
    explain: (name, value) => [`${name} takes ${quoted(value)} as one word`, oneEach(name, value.split(','))],
  },
  {
    flags: SEPARATORS,
    code: 'doubtful-value',
    // A shell makes the first three of an unquoted \t, \n or \r\n.
    pattern: /^(?:t|n|rn|\/t|tabs|tsv|=[,;|:\t])$/,
    explain(name, value) {
      const meant = value.startsWith('=') ? value.slice(1) : ({ n: 'LF', rn: 'CRLF' }[value] ?? 'tab');
      return [`${name} takes ${quoted(value)} letter for letter`, `${name} ${shellWord(meant)} may be what you meant`];
    },
  },
  {
    flags: ['--output'],
    code: 'doubtful-value',
    pattern: /^(?:csv|tsv|jsonl?|ndjson|html|markdown|md|xlsx|parquet|table)$/,
    explain: (name, value) => [`${name} writes a file named ${quoted(value)}`, `--to ${value} picks a format`],
  },
  {
    flags: ['--output', '--rejects', '--null', '--comment', '--names', '--source-column', '--row-number'],
    code: 'doubtful-value',
    pattern: /^--[a-z]/,
    explain: (name, value) => [`${name} takes ${quoted(value)} as its value`, `give ${name} a value before ${value}`],
  },
  {
    flags: ['--source-column', '--row-number'],
    code: 'doubtful-value',
    pattern: /.\.(?:csv|tsv|jsonl?|xlsx|parquet|gz)$/i,
    explain: (name, value) => [
      `${name} takes ${quoted(value)} as the new column's name, and does not read it`,
      `${name} NAME ${shellWord(value)} reads it`,
    ],
  },
];

/** People repeat these to get more, and only the last counts. Any other flag is repeated to override an alias. */
const SEEMINGLY_REPEATABLE = [
  '--output',
  '--rows',
  '--cell',
  '--sheet',
  '--table',
  '--names',
  '--member',
  '--range',
  '--explode',
  '--split-by',
];

interface Remark {
  code: string;
  message: string;
  hint: string;
}

/** `convert a.csv b.xlsx` reads both. If b.xlsx is missing, the error says so. Output to a file shows that this is meant. */
function outputAsOperand({ command, operands }: Call, { output, to, sourceColumn }: Settings): Remark[] {
  const mayConvert = ['convert', 'write'].includes(command.name) && operands.length === 2;
  if (!mayConvert || (output ?? to ?? sourceColumn) !== undefined) return [];
  const [first, second] = operands.map((path) => formatOfPath(path)?.name);
  const last = operands[1];
  if (!second || first === second || fileSystem.status(last)?.kind !== 'file' || fstatSync(1).isFile()) return [];
  const message = `${quoted(last)} is read as a second input, and is not written`;
  return [
    {
      code: 'doubtful-value',
      message,
      hint: `-o ${shellWord(last)} replaces it, and --to csv confirms that both are read`,
    },
  ];
}

/** cmd passes single quotes on as part of a word, and does not keep the words between them together. */
function keptQuotes({ given, operands }: Call): Remark[] {
  const files = operands.filter((word) => word.includes("'") && !fileSystem.status(word));
  const isClosedLater = files.some((word) => /^[^']*'$/.test(word));
  return [...given, ...files.map((word) => [undefined, word])].flatMap(([name, value = '']) => {
    const [, inner, closing] = /^'([^']*)('?)$/.exec(value) ?? [];
    if (inner === undefined || !(closing || (inner && isClosedLater))) return [];
    const message = `the single quotes in ${quoted(value)} are part of ${name ? `the value of ${name}` : 'the word'}`;
    const meant = `${name ? `${name} ` : ''}"${inner}${closing ? '' : ' …'}"`;
    return { code: 'doubtful-value', message, hint: `cmd knows only double quotes: ${meant}` };
  });
}

function findSlips(given: readonly GivenFlag[]): Remark[] {
  return given.flatMap(([name, value = ''], index) => {
    const later = SEEMINGLY_REPEATABLE.includes(name) && given.slice(index + 1).findLast(([other]) => other === name);
    if (later && later[1] !== value) {
      const message = `${name} takes one value, so ${quoted(value)} is passed over for ${quoted(later[1] ?? '')}`;
      return { code: 'repeated-option', message, hint: 'run csvjet once for each' };
    }
    const slip = SLIPS.find(({ flags, pattern }) => flags.includes(name) && pattern.test(value));
    if (!slip) return [];
    const [message, hint] = slip.explain(name, value);
    return { code: slip.code, message, hint };
  });
}

export async function noteSlips(call: Call, settings: Settings): Promise<void> {
  const slips = [...keptQuotes(call), ...findSlips(call.given), ...outputAsOperand(call, settings)];
  if (slips.length === 0) return;
  const { formatNotice } = await import('./terminal/messages.js');
  const { ignore, error, quiet } = settings;
  const events = new Events({
    ignore,
    error,
    notice: (notice) => quiet || print(2, formatNotice(notice, usesColor(2, settings))),
  });
  for (const slip of slips) events.tellEach(slip);
}
