// Readies errors, notices and reports to leave the library.
import { CsvjetError } from '../base/errors.js';
import type { Notice } from '../base/events.js';
import { spellKeys, withoutMarks } from '../base/mention.js';
import { isObject } from '../base/rules.js';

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

interface Words {
  message: string;
  hint?: string;
  options?: readonly string[];
}

/** The message and the hint as the caller sees them, and the keys of the options that they name. */
function finish({ message, hint }: Words, aliases: Aliases = {}): Words {
  const keys = new Set<string>();
  const nameOf = (key: string): string => {
    keys.add(aliases[key] ?? key);
    return aliases[key] ?? key;
  };
  const words = { message: spellKeys(message, nameOf), ...(hint && { hint: spellKeys(hint, nameOf) }) };
  return keys.size > 0 ? { ...words, options: [...keys] } : words;
}

export const rewordNotice = (notice: Notice, aliases?: Aliases): Notice => ({ ...notice, ...finish(notice, aliases) });

/** Finishes, in place, each finding and notice at any depth of a report. */
function rewordReport<Report>(report: Report): Report {
  if (!isObject(report)) return report;
  if (typeof report.message === 'string') Object.assign(report, finish(report as unknown as Words));
  else Object.values(report).forEach(rewordReport);
  return report;
}

/** A result, with its report if the option `report` asks for one. */
export type Reported<Result> = Result & { text?: string };

/** Finishes a result, and adds the text that `render`, if there is one, makes of it. */
export function reported<Result extends object>(
  result: Result,
  render?: (result: Result) => Iterable<string>,
): Reported<Result> {
  rewordReport(result);
  return render ? { ...result, text: withoutMarks(() => [...render(result)].join('')) } : result;
}

const reworded = new WeakSet<CsvjetError>();

/** Readies what was thrown to leave the library: an error of ours gets its place at the start of its message, once. */
export function rewordError(error: unknown, aliases?: Aliases): unknown {
  if (!(error instanceof CsvjetError) || reworded.has(error)) return error;
  reworded.add(error);
  const { file, line, message, stack } = error;
  const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}:${line}: `;
  const words = finish(error, aliases);
  const placed = place + words.message;
  return Object.assign(error, words, { message: placed, stack: stack?.replace(`: ${message}`, () => `: ${placed}`) });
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
