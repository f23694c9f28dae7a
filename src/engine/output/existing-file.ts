// Looks at a file that is to be appended to.
import { CsvjetError } from '../../base/errors.js';
import type { Events, Listeners } from '../../base/events.js';
import type { SourceTable } from '../../base/format.js';
import type { Input } from '../../base/io/input.js';
import { chunksOf } from '../../base/io/source.js';
import { option } from '../../base/mention.js';
import type { InputFormat, Options } from '../../base/options.js';
import { openText } from '../../encoding/decode.js';
import { detectFormat } from '../input/detect-format.js';
import { openInput } from '../input/open-input.js';
import { openSource } from '../input/sources.js';
import { hasTrait } from '../registry.js';

/** What can be told of a file without parsing it. The rest is empty if the format is binary. */
export interface FileEnds extends Pick<Input, 'compression'> {
  format: InputFormat;
  encoding?: string;
  /** The first and the last bytes of its text. */
  head: string;
  tail: string;
}

const END_SIZE = 256;

export async function readEnds(path: string, options: Options, events: Events): Promise<FileEnds> {
  const input = await openInput({ path }, events);
  try {
    const facts = { format: await detectFormat(input, options), compression: input.compression };
    if (!hasTrait(facts.format, 'text')) return { ...facts, head: '', tail: '' };
    const text = await openText(input, options, events);
    const head = (await text.source.fill(END_SIZE)).toString('utf8', 0, END_SIZE);
    let tail = Buffer.alloc(0);
    if (input.file && text.isVerbatim) {
      tail = Buffer.alloc(Math.min(END_SIZE, input.file.size - text.bomLength));
      input.file.readAt(tail, input.file.size - tail.length);
    } else {
      for await (const chunk of chunksOf(text.source)) tail = Buffer.concat([tail, chunk]).subarray(-END_SIZE);
    }
    return { ...facts, head, tail: tail.toString(), encoding: text.encoding };
  } finally {
    await input.source.close();
  }
}

/**
 * The file's table, closed, and whether its last row is short. Delimited text has been read through, since its last byte
 * may settle its encoding.
 */
export async function surveyTable(
  path: string,
  options: Options,
  events: Events,
): Promise<{ existing: SourceTable; endsShort: boolean }> {
  let [shortRow, lastRow] = [-1, 0];
  // The old rows are not judged, but a quote left open would swallow the new ones.
  const brokenRow: Listeners['brokenRow'] = (code, row, describe) => {
    if (code === 'missing-cell') shortRow = row;
    if (code !== 'unclosed-quote') return;
    throw new CsvjetError(code, 'cannot append: the quote that opens this field is never closed', {
      ...describe(),
      hint: `close it, or mend the file with convert ${option('onError', 'repair')}`,
    });
  };
  const { table } = await openSource({ path }, options, events.with({ brokenRow }));
  try {
    for await (const batch of table.decoding ? table.read({ columns: [] }) : []) lastRow += batch.rowCount;
    return { existing: table, endsShort: shortRow === lastRow };
  } finally {
    await table.close();
  }
}
