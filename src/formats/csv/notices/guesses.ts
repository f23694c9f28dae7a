import type { InputOptions } from '../../../base/options.js';
import { plural, quoted } from '../../../base/text.js';
import type { Choice } from '../detect/choose.js';
import type { Frame } from '../detect/frame.js';
import type { Located } from '../detect/table.js';
import type { Tell } from './scene.js';

function describeDoubt({ doubt, rival, dialect }: Choice): { message: string; hint: string } | undefined {
  const delimiter = quoted(dialect.delimiter);
  switch (doubt) {
    case 'unusual':
      return {
        message: `guessed that the delimiter is ${delimiter}`,
        hint: '--delimiter sets it; --delimiter , reads one column',
      };
    case 'tie':
      return {
        message: `split the rows at ${delimiter}, though commas split them as evenly`,
        hint: '--delimiter says which it is',
      };
    case 'not-tabs':
      return { message: `found no tabs, and split the rows at ${delimiter}`, hint: '--delimiter tab reads one column' };
    case 'decimal-commas':
      return { message: 'read one column of numbers with commas in them', hint: '--delimiter , splits at the commas' };
    default:
      if (rival === undefined) return undefined;
      return {
        message: `read one column, since the header lacks the ${quoted(rival)} that every row holds`,
        hint: '--delimiter splits the rows, and --skip-lines 1 skips a title',
      };
  }
}

/** Tells what was guessed about the dialect, beyond the usual, and what was skipped. */
export function tellGuesses(frame: Frame, choice: Choice, table: Located, options: InputOptions, tell: Tell): void {
  const { dialect, start, firstComment } = table;
  const { fence, head } = frame;
  if (fence) {
    const message = 'read the table inside a Markdown code fence, and nothing around it';
    tell({ code: 'code-fence', message, hint: '--skip-lines 0 reads the fence as data' }, fence.line);
  }
  if (start > head.from) {
    const first = head.lines.findIndex((line, index) => index >= head.from && line.trim() !== '');
    const message = `skipped ${plural(start - head.from, 'line')} above the header, from ${quoted(head.lines[first])}`;
    const hint = `--skip-lines N says how many to skip${head.lines[first][0] === '#' ? ", and --comment '#' skips all such lines" : ''}`;
    tell({ code: 'skipped-lines', message, hint }, first);
  }
  const doubt = describeDoubt(choice);
  if (doubt) tell({ code: 'guessed-delimiter', ...doubt }, start);
  if (dialect.quote === "'" && options.quote === undefined) {
    const line = table.rows.find((row) => row.quoted)?.line ?? start;
    tell(
      {
        code: 'guessed-quote',
        message: "guessed that fields are quoted with '",
        hint: `--quote '"' keeps those marks as text`,
      },
      line,
    );
  }
  if (dialect.escape !== undefined && options.escape === undefined) {
    const marks = [dialect.quote, dialect.delimiter].map((token) => `\\${token}`);
    const line = frame
      .all()
      .lines.findIndex((text, index) => index >= start && marks.some((mark) => text.includes(mark)));
    const message = 'guessed that a backslash escapes quotes and delimiters';
    tell({ code: 'guessed-escape', message, hint: `--escape '"' keeps backslashes as text` }, Math.max(line, start));
  }
  if (firstComment !== undefined) {
    const message = 'skipped the lines that start with # as comments';
    tell(
      { code: 'guessed-comment', message, hint: '--comment sets the mark; --fields any or --strict keeps the lines' },
      firstComment,
    );
  }
}
