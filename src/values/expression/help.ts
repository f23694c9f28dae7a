// The language for people: `csvjet help expressions`, the reference, and completion.
import { FUNCTIONS } from './functions.js';

export type HelpSection = readonly [title: string, rows: readonly (readonly [syntax: string, summary: string])[]];

const GRAMMAR: readonly HelpSection[] = [
  [
    'Values',
    [
      ['price, "unit price", @3', 'a column, by its name or its position'],
      ["'text', 1.50, 2031-02-01", 'text, a number and a date'],
      ['true, false, null, current_date', 'an empty cell is null'],
    ],
  ],
  [
    'Operators',
    [
      ['+ - * / %', 'exact decimal arithmetic; a quotient has 15 digits'],
      ['date + 7, date - 7, date - date', 'days later, earlier and between'],
      ['a || b', 'the two texts joined'],
      ['case when … then … else … end', 'the result after the first true test'],
    ],
  ],
  [
    'Tests',
    [
      ['= != < <= > >=', "by the column's type: numbers, dates, booleans or text"],
      ['between 1 and 5, in (a, b)', 'also with not'],
      ["like 'B%', ilike, ~ 'regex', ~*", 'patterns, which run in linear time'],
      ['is null, is not null', 'whether a cell is empty'],
      ['and, or, not, (…)', 'logic'],
    ],
  ],
];

const HELPS = Object.values(FUNCTIONS).flatMap(({ help }) => (help ? [help] : []));

/** All but the aggregates, which the step that groups defines. */
export const ROW_LANGUAGE: readonly HelpSection[] = [
  ...GRAMMAR,
  ...Array.from(
    new Set(HELPS.map(([, , group]) => group)),
    (title): HelpSection => [
      title,
      HELPS.flatMap(([syntax, summary, group]) => (group === title ? [[syntax, summary] as const] : [])),
    ],
  ),
];

/** The ways to finish the word at the end of an expression: as a column of `names`, or as a function. */
export function finishExpression(typed: string, names: readonly string[]): string[] {
  const before = typed.replace(/(?:"[^"]*|[\p{L}\p{N}_]*)$/u, '');
  const columns = names.map((name) =>
    /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`,
  );
  // With nothing typed yet, thirty functions would bury the columns.
  const functions = before === typed ? [] : HELPS.map(([syntax]) => syntax.slice(0, syntax.indexOf('(') + 1));
  return [...columns, ...functions].map((word) => before + word);
}
