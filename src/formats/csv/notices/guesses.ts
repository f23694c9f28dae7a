// Each hint first names the flag that confirms the guess, which is right as far as can be told, and then one that changes it.
import type { InputOptions } from '../../../base/options.js';
import { plural, quoted } from '../../../base/text.js';
import type { Choice } from '../detect/choose.js';
import type { Frame } from '../detect/frame.js';
import type { Located } from '../detect/table.js';
import { type ListedTable, tableHint } from '../detect/tables.js';
import type { Tell } from './scene.js';

/** A delimiter as it is typed after its flag. */
export function delimiterFlag(delimiter: string): string {
  const spelt = delimiter.replace(
    /[\0-\x1f]/g,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return `--delimiter ${delimiter === '\t' ? 'tab' : delimiter === ',' ? ',' : `'${spelt}'`}`;
}

function describeDoubt({ doubt, rival, dialect, rows }: Choice): [message: string, hint: string] | undefined {
  const delimiter = quoted(dialect.delimiter);
  const confirm = `${delimiterFlag(dialect.delimiter)} confirms it`;
  switch (doubt) {
    case 'unusual':
      return [`guessed that the delimiter is ${delimiter}`, `${confirm}; --delimiter , reads one column`];
    case 'tie':
      return [
        `split the rows at ${delimiter}, though commas split them as evenly`,
        `${confirm}; --delimiter , splits at those`,
      ];
    case 'not-tabs':
      return [`found no tabs, and split the rows at ${delimiter}`, `${confirm}; --delimiter tab reads one column`];
    case 'decimal-commas':
      return ['read one column of numbers with commas in them', `${confirm}; --delimiter , splits at the commas`];
    default:
      if (rival === undefined) return undefined;
      return [
        `read one column, since the header lacks the ${quoted(rival)} that every row holds`,
        `--skip-lines ${rows[1].line} skips it as a title; --delimiter , confirms the one column`,
      ];
  }
}

function tellOfSkipped({ head }: Frame, { start, rows }: Located, tables: readonly ListedTable[], tell: Tell): void {
  const skipped = head.lines.slice(head.from, start);
  const first = Math.max(
    0,
    skipped.findIndex((line) => line.trim() !== ''),
  );
  const message = `skipped ${plural(start - head.from, 'line')} above the header, from ${quoted(skipped[first])}`;
  const areComments =
    skipped.every((line) => line === '' || line[0] === '#') && !rows.some(({ cells }) => cells[0][0] === '#');
  const others = tables.filter((table) => table.rows[0].line < start).length;
  const hint =
    others > 0
      ? `--table ${others + 1} confirms it, and --table 1 reads a table among them`
      : `--skip-lines ${start} confirms it${areComments ? ", as does --comment '#'" : ''}; another number moves the header`;
  tell({ code: 'skipped-lines', message, hint }, head.from + first);
}

function tellOfEscapes(frame: Frame, { dialect, start }: Located, options: InputOptions, tell: Tell): void {
  const lineWith = (isMarked: (text: string) => boolean): number =>
    frame.all().lines.findIndex((text, index) => index >= start && isMarked(text));
  const isDump = dialect.escape === '\\' && dialect.delimiter === '\t';
  const coded = isDump ? lineWith((text) => /\\[nrtN]/.test(text.replaceAll('\\\\', ''))) : -1;
  if (coded >= 0) {
    const message = 'kept \\n, \\t or \\N as text, since a backslash escapes only quotes, delimiters and itself';
    tell({ code: 'kept-escape', message, hint: '--from pgcopy reads them as a database dump means them' }, coded);
  }
  if (options.escape !== undefined) return;
  const line = lineWith((text) => [dialect.quote, dialect.delimiter].some((token) => text.includes(`\\${token}`)));
  const message = 'guessed that a backslash escapes quotes and delimiters';
  const hint = `--escape '\\' confirms it; --escape '"' keeps backslashes as text`;
  tell({ code: 'guessed-escape', message, hint }, Math.max(line, start));
}

/** Tells what was guessed about the dialect, beyond the usual, and what was skipped. */
export function tellGuesses(
  frame: Frame,
  choice: Choice,
  table: Located,
  tables: readonly ListedTable[],
  options: InputOptions,
  tell: Tell,
): void {
  const { dialect, start, firstComment } = table;
  const { fence, head } = frame;
  if (fence) {
    const message = 'read the table inside a Markdown code fence, and nothing around it';
    const hint = '--ignore code-fence confirms it; --skip-lines 0 reads the fence as data';
    tell({ code: 'code-fence', message, hint }, fence.line);
  }
  if (start > head.from) tellOfSkipped(frame, table, tables, tell);
  const doubt = describeDoubt(choice);
  if (doubt) tell({ code: 'guessed-delimiter', message: doubt[0], hint: doubt[1] }, start);
  if (dialect.quote === "'" && options.quote === undefined) {
    const line = table.rows.find((row) => row.quoted)?.line ?? start;
    const hint = `--quote "'" confirms it; --quote '"' keeps those marks as text`;
    tell({ code: 'guessed-quote', message: "guessed that fields are quoted with '", hint }, line);
  }
  if (dialect.escape !== undefined) tellOfEscapes(frame, table, options, tell);
  if (firstComment !== undefined) {
    const message = 'skipped the lines that start with # as comments';
    tell(
      {
        code: 'guessed-comment',
        message,
        hint: tableHint(tables, start, firstComment) ?? "--comment '#' confirms it; another mark keeps the lines",
      },
      firstComment,
    );
  }
}
