// Each hint first names the flag that confirms the guess, which is right as far as can be told, and then one that changes it.

import { option, together } from '../../../base/mention.js';
import type { Options } from '../../../base/options.js';
import { plural, quoted } from '../../../base/text.js';
import { hasTyped } from '../../../layout/cells.js';
import { skippedNotice } from '../../../layout/notices.js';
import type { Row, Tell } from '../../../layout/row.js';
import { type ListedTable, tableHint } from '../../../layout/tables.js';
import type { Choice } from '../detect/choose.js';
import type { Frame } from '../detect/frame.js';
import type { Located } from '../detect/table.js';

function describeDoubt({ doubt, rival, dialect, rows }: Choice): [message: string, hint: string] | undefined {
  const delimiter = quoted(dialect.delimiter);
  const confirm = `${option('delimiter', dialect.delimiter)} confirms it`;
  switch (doubt) {
    case 'unusual':
      return [`guessed that the delimiter is ${delimiter}`, `${confirm}; ${option('delimiter', ',')} reads one column`];
    case 'tie':
      return [
        `split the rows at ${delimiter}, though commas split them as evenly`,
        `${confirm}; ${option('delimiter', ',')} splits at those`,
      ];
    case 'not-tabs':
      return [
        `found no tabs, and split the rows at ${delimiter}`,
        `${confirm}; ${option('delimiter', '\t')} reads one column`,
      ];
    case 'decimal-commas':
      return [
        'read one column of numbers with commas in them',
        `${confirm}; ${option('delimiter', ',')} splits at the commas`,
      ];
    default:
      if (rival === undefined) return undefined;
      return [
        `read one column, since the header lacks the ${quoted(rival)} that every row holds`,
        `${option('skipLines', rows[1].line)} skips it as a title; ${option('delimiter', ',')} confirms the one column`,
      ];
  }
}

function tellOfSkipped({ head }: Frame, { start, rows }: Located, tables: readonly ListedTable[], tell: Tell): void {
  const skipped = head.lines.slice(head.from, start);
  const first = Math.max(
    0,
    skipped.findIndex((line) => line.trim() !== ''),
  );
  const areComments =
    skipped.every((line) => line === '' || line[0] === '#') && !rows.some(({ cells }) => cells[0][0] === '#');
  const others = tables.filter((table) => table.rows[0].line < start).length;
  const also = areComments ? `, as does ${option('comment', '#')}` : '';
  tell(skippedNotice(plural(start - head.from, 'line'), skipped[first], start, others, also), head.from + first);
}

/** `\N` alone in a cell is a dump's null. Its other escapes count if no backslash stands for anything else, as in a path. */
function tellOfDump({ head }: Frame, { dialect, start, rows }: Located, options: Options, tell: Tell): void {
  const lines = head.lines.slice(start, head.to);
  if (dialect.delimiter !== '\t' || !lines.some((line) => line.includes('\\'))) return;
  const texts = lines.map((line) => line.replaceAll('\\\\', ''));
  const isDump = dialect.escape === '\\';
  if (!isDump && (rows.some((row) => row.quoted) || texts.some((text) => /\\[^nrtN.]|\b[A-Za-z]:\\/.test(text))))
    return;
  const isNullNamed = options.nulls?.includes('\\N');
  const coded = texts.findIndex(
    (text) => /\\[nrt]|^\\\.$/.test(text) || (!isNullNamed && /(?:^|\t)\\N(?:\t|$)/.test(text)),
  );
  if (coded < 0) return;
  const [message, hint] = [
    texts[coded] === '\\.' ? 'kept the \\. that ends a dump as a row' : 'kept \\n, \\t or \\N as text',
    `${option('from', 'pgcopy')} reads them as a database dump means them`,
  ];
  tell({ code: 'kept-escape', message, hint }, start + coded);
}

function tellOfEscape(frame: Frame, { dialect, start }: Located, tell: Tell): void {
  const isEscaped = (text: string): boolean =>
    [dialect.quote, dialect.delimiter].some((token) => text.includes(`\\${token}`));
  const line = frame.all().lines.findIndex((text, index) => index >= start && isEscaped(text));
  const message = 'guessed that a backslash escapes quotes and delimiters';
  const hint = `${option('escape', '\\')} confirms it; ${option('escape', '"')} keeps backslashes as text`;
  tell({ code: 'guessed-escape', message, hint }, Math.max(line, start));
}

/** Whether the rows of one column are values with runs of spaces between them, and no more than the header has words. */
function isSpacedOut([header, ...body]: readonly Row[]): boolean {
  if (header?.cells.length !== 1 || body.length < 2 || !header.cells[0].includes(' ')) return false;
  const wordsOf = ({ cells }: Row): string[] => cells[0].trim().split(/ +/);
  const isSpaced = (row: Row): boolean => !row.quoted && /\S {2,}\S/.test(row.cells[0]) && hasTyped(wordsOf(row));
  return (
    2 * body.filter(isSpaced).length > body.length && body.every((row) => wordsOf(row).length <= wordsOf(header).length)
  );
}

/** Tells what was guessed about the dialect, beyond the usual, and what was skipped. */
export function tellGuesses(
  frame: Frame,
  choice: Choice,
  table: Located,
  tables: readonly ListedTable[],
  options: Options,
  tell: Tell,
): void {
  const { dialect, start, firstComment } = table;
  const { fence, head } = frame;
  if (fence) {
    const message = 'read the table inside a Markdown code fence, and nothing around it';
    const hint = `${option('ignore', ['code-fence'])} confirms it; ${option('skipLines', 0)} reads the fence as data`;
    tell({ code: 'code-fence', message, hint }, fence.line);
  }
  if (start > head.from) tellOfSkipped(frame, table, tables, tell);
  const doubt = describeDoubt(choice);
  if (doubt) tell({ code: 'guessed-delimiter', message: doubt[0], hint: doubt[1] }, start);
  else if (options.delimiter === undefined && isSpacedOut(table.rows)) {
    const message = 'read one column, though runs of spaces part the values of most rows';
    const hint = `${together(option('delimiter', ' '), option('skipInitialSpace', true))} splits at them; ${option('delimiter', ',')} confirms the one column`;
    tell({ code: 'guessed-delimiter', message, hint }, start);
  }
  if (dialect.quote === "'" && options.quote === undefined) {
    const line = table.rows.find((row) => row.quoted)?.line ?? start;
    const hint = `${option('quote', "'")} confirms it; ${option('quote', '"')} keeps those marks as text`;
    tell({ code: 'guessed-quote', message: "guessed that fields are quoted with '", hint }, line);
  }
  tellOfDump(frame, table, options, tell);
  if (dialect.escape !== undefined && options.escape === undefined) tellOfEscape(frame, table, tell);
  if (firstComment !== undefined) {
    const message = 'skipped the lines that start with # as comments';
    tell(
      {
        code: 'guessed-comment',
        message,
        hint:
          tableHint(tables, start, firstComment) ??
          `${option('comment', '#')} confirms it; another mark keeps the lines`,
      },
      firstComment,
    );
  }
}
