// The engine words its errors and notices for the command line. This rewords them for a caller of the library.
import { CsvjetError } from '../base/errors.js';
import type { Notice } from '../base/events.js';
import { isObject } from '../base/rules.js';
import type { FlagSpec } from '../engine/options/option.js';
import { OPTIONS } from '../engine/options/table.js';

/** The names that a function has for options, where they are not the option table's. */
export type Aliases = Readonly<Record<string, string>>;

/** Functions that only write need no prefix to tell the output's options from the input's. */
export const WRITING: Aliases = {
  outDelimiter: 'delimiter',
  outQuote: 'quote',
  outEscape: 'escape',
  outNewline: 'newline',
  outEncoding: 'encoding',
};

/** Flags that are not in the option table. */
const OTHER_FLAGS: Aliases = {
  '--rejects': 'onReject',
  '--rows': 'skip with limit',
  '--dialect': 'dialect',
  '--output': 'the destination',
  '--package': 'validatePackage',
};

/** Quoted text, which is the user's and stays; or a flag, with the word after it as a shell would take it. */
const FLAG =
  /"(?:[^"\\]|\\.)*"|(?<![\w-])(--[a-z][a-z-]*)(?: (?!--)('(?:[^']|'\\'')*'|"[^"]*"|\S+?(?=[,;:?)]?(?: |$))))?/g;

/** What follows a flag's value. It tells `--json-path rows reads it` from `--json-path names the array`. */
const AFTER_VALUE = /^(?: (?:reads|makes|confirms|overrides|holds|keeps|splits|asks)\b| --|\?)/;

function findFlag(name: string): [key: string, flag: FlagSpec<unknown>] | undefined {
  for (const [key, { flags }] of Object.entries(OPTIONS)) {
    const flag = flags.find(({ syntax }) => syntax.split(' ').includes(name));
    if (flag) return [key, flag];
  }
  return undefined;
}

function literal(value: unknown): string {
  if (typeof value === 'string')
    return value.includes("'")
      ? JSON.stringify(value)
      : `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"')}'`;
  if (!isObject(value)) return String(value);
  if (Array.isArray(value) && !Array.isArray(value[0])) return `[${value.map(literal).join(', ')}]`;
  const entries: [string, unknown][] = Array.isArray(value) ? value : Object.entries(value);
  const members = entries.map(([key, each]) => `${/^[a-z_]\w*$/i.test(key) ? key : literal(key)}: ${literal(each)}`);
  return `{ ${members.join(', ')} }`;
}

/** The option's value for the word after its flag; undefined if the word only goes on with the sentence. */
function optionValue(key: string, flag: FlagSpec<unknown>, word: string, after: string): unknown {
  if (flag.choices) return flag.choices.includes(word) ? word : undefined;
  const text = /^(['"]).*\1$/s.test(word) ? word.slice(1, -1).replaceAll("'\\''", "'") : word;
  // The library counts sheets and tables from 0.
  if ((key === 'sheet' || key === 'table') && /^\d+$/.test(word)) return Number(word) - 1;
  try {
    const value = flag.parse ? flag.parse(text, undefined) : text;
    const isProse = /^(?:and|or|with)$/.test(word) || (/^[a-z]+$/.test(word) && !AFTER_VALUE.test(after));
    return isProse && word !== 'any' ? undefined : value;
  } catch {
    return undefined;
  }
}

/** Puts options in the place of flags: `--on-error skip` becomes `onError: 'skip'`. */
export function withOptionNames(text: string, aliases: Aliases = {}): string {
  return text.replace(FLAG, (all, name: string | undefined, word: string | undefined, at: number) => {
    if (!name) return all;
    const rest = word === undefined ? '' : ` ${word}`;
    const isPlaceholder = word === 'FILE' || word === 'N';
    const [key, flag] = findFlag(name) ?? [];
    if (!key || !flag) return name in OTHER_FLAGS ? OTHER_FLAGS[name] + (isPlaceholder ? '' : rest) : all;
    const option = aliases[key] ?? key;
    const after = text.slice(at + all.length);
    const comma = after.startsWith(' --') ? ',' : '';
    if (!flag.syntax.includes('<')) return `${option}: ${literal(flag.parse?.('', undefined))}${rest || comma}`;
    if (isPlaceholder) return option;
    const value = word === undefined ? undefined : optionValue(key, flag, word, after);
    return value === undefined ? option + rest : `${option}: ${literal(value)}${comma}`;
  });
}

export function rewordNotice(notice: Notice, aliases?: Aliases): Notice {
  const { message, hint } = notice;
  return {
    ...notice,
    message: withOptionNames(message, aliases),
    ...(hint && { hint: withOptionNames(hint, aliases) }),
  };
}

const reworded = new WeakSet<CsvjetError>();

/** Readies what was thrown to leave the library: an error of ours gets its place at the start of its message, once. */
export function rewordError(error: unknown, aliases?: Aliases): unknown {
  if (!(error instanceof CsvjetError) || reworded.has(error)) return error;
  reworded.add(error);
  const { file, line, message, hint, stack } = error;
  const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}:${line}: `;
  const placed = place + withOptionNames(message, aliases);
  return Object.assign(error, {
    message: placed,
    hint: hint && withOptionNames(hint, aliases),
    stack: stack?.replace(`: ${message}`, () => `: ${placed}`),
  });
}

/** Runs the body of a public function, and rewords what it throws or rejects with. */
export function rewording<T>(body: () => T, aliases?: Aliases): T {
  const rethrow = (error: unknown): never => {
    throw rewordError(error, aliases);
  };
  try {
    const result = body();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}
