import type { Events } from '../../../base/events.js';
import type { Sample } from '../../../base/io/sample.js';
import type { InputOptions, Options } from '../../../base/options.js';
import { plural } from '../../../base/text.js';
import { resolveDialect } from '../dialect.js';
import { tellGuesses } from '../notices/guesses.js';
import { tellOddRows } from '../notices/odd-rows.js';
import type { Tell } from '../notices/scene.js';
import type { Layout } from '../plan.js';
import { prepareRepair, prepareSkip } from '../repair/prepare.js';
import { type Choice, chooseDialect } from './choose.js';
import { commonLineEnd, type Frame, frameOf } from './frame.js';
import { isHeader } from './header.js';
import { frameLateTable } from './late-table.js';
import { splitRows } from './split.js';
import { countSpareColumns, type Located, locateTable } from './table.js';

export interface Detection {
  layout: Layout;
  /** Whether the first row looks like a header, whatever the options say. Worked out when asked for. */
  looksLikeHeader(): boolean;
  /** The line end that the sample uses most. Worked out when asked for. */
  readonly lineEnd: string;
  /** From 0 to 1. Worked out when asked for. */
  readonly confidence: number;
}

const LINE_END_BYTES = 64 * 1024;

type Findings = Pick<Detection, 'layout' | 'looksLikeHeader'> & { confidence(): number };

function countHeaderRows({ header, headerRows = 1 }: InputOptions, looksLikeHeader: () => boolean): number {
  return header === false || (header === 'infer' && !looksLikeHeader()) ? 0 : headerRows;
}

function strictLayout(sample: Sample, format: 'csv' | 'tsv', options: InputOptions): Findings {
  const dialect = resolveDialect(options, { delimiter: format === 'tsv' ? '\t' : ',' });
  const looksLikeHeader = (): boolean => isHeader(splitRows(frameOf(sample, options).head, dialect), 0);
  const headerRows = countHeaderRows(options, looksLikeHeader);
  const layout = { dialect, skipLines: options.skipLines ?? 0, headerRows, spareColumns: 0 };
  return { layout, looksLikeHeader, confidence: () => 1 };
}

function guessLayout(
  sample: Sample,
  file: string,
  format: 'csv' | 'tsv',
  options: Options,
  events: Events,
  firstLine: number,
): Findings {
  const tell: Tell = (notice, line, count) => events.tell({ ...notice, file, line: firstLine + line }, count);
  const top = frameOf(sample, options);
  const tabs = format === 'csv' ? 'no' : /\.(?:tsv|tab)(?:\.\w+)?$/i.test(file) ? 'by-name' : 'yes';
  const readFrame = (frame: Frame): { frame: Frame; choice: Choice; table: Located } => {
    const choice = chooseDialect(sample, frame, tabs, options);
    return { frame, choice, table: locateTable(frame, choice, options) };
  };
  const first = readFrame(top);
  const late = frameLateTable(sample, top, first.table, options);
  const { frame, choice, table } = late ? readFrame(late) : first;
  tellGuesses(top, choice, table, options, tell);

  const looksLikeHeader = (): boolean => isHeader(table.rows, 0);
  let layout: Layout = {
    dialect: resolveDialect(options, table.dialect),
    skipLines: table.start,
    headerRows: countHeaderRows(options, looksLikeHeader),
    spareColumns: 0,
    closingLine: frame.fence?.closing,
  };
  const prepare = options.onError === 'repair' ? prepareRepair : options.onError === 'skip' && prepareSkip;
  if (prepare) layout = prepare(layout, table.rows, frame.head.lines, options, tell);

  const { labels, headerRows } = layout;
  const spare = labels && labels.at(-1) !== '' ? 0 : countSpareColumns(frame, table, headerRows, options);
  if (spare > 0) {
    const { cells, line } = table.rows[0];
    const message = `dropped ${spare === 1 ? 'the last column, which has' : `the last ${plural(spare, 'column')}, which have`} no name and no values`;
    tell({ code: 'empty-column', message, hint: `--fields ${cells.length} keeps every column` }, line);
  }
  tellOddRows({ sample, frame, table, headerRows, options, tell });
  return { layout: { ...layout, spareColumns: spare }, looksLikeHeader, confidence: choice.confidence };
}

/**
 * Settles the layout of UTF-8 text from its sample: the options where they speak, detection elsewhere. It tells
 * `events` what it guessed or skipped, counting lines from `firstLine`. It may run again with a longer sample,
 * if the header needs one.
 */
export function detectLayout(
  sample: Sample,
  file: string,
  format: 'csv' | 'tsv',
  options: Options,
  events: Events,
  firstLine = 1,
): Detection {
  const { layout, looksLikeHeader, confidence } =
    options.strict || options.declared === 'dialect'
      ? strictLayout(sample, format, options)
      : guessLayout(sample, file, format, options, events, firstLine);
  // The sample's bytes are valid only during this call.
  const start = sample.bytes.toString('latin1', 0, LINE_END_BYTES);
  return {
    layout,
    looksLikeHeader,
    get lineEnd() {
      return options.newline ?? commonLineEnd(start);
    },
    get confidence() {
      return confidence();
    },
  };
}
