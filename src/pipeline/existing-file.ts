import type { Context } from '../context.js';
import { syntaxError } from '../csv/faults.js';
import type { JudgeFactory } from '../csv/judge.js';
import { openText } from '../encoding/decode.js';
import { CsvjetError } from '../errors.js';
import { detectFormat } from '../formats/detect.js';
import type { SourceTable } from '../formats/format.js';
import { formatNamed } from '../formats/registry.js';
import { readAt } from '../io/file-source.js';
import { type Input, openInput } from '../io/input.js';
import { chunksOf } from '../io/source.js';
import type { InputFormat } from '../options.js';
import { openSource } from './open.js';

/** What can be told of a file without parsing it. The rest is empty if the format is binary. */
export interface FileEnds extends Pick<Input, 'compression'> {
  format: InputFormat;
  encoding?: string;
  /** The first and the last bytes of its text. */
  head: string;
  tail: string;
}

const END_SIZE = 256;

export async function readEnds(path: string, context: Context): Promise<FileEnds> {
  const input = await openInput({ path }, context);
  try {
    const facts = { format: await detectFormat(input, context), compression: input.compression };
    if (formatNamed(facts.format)?.binary) return { ...facts, head: '', tail: '' };
    const text = await openText(input, context);
    const head = (await text.source.fill(END_SIZE)).toString('utf8', 0, END_SIZE);
    let tail = Buffer.alloc(0);
    if (input.file && text.isVerbatim) {
      tail = Buffer.alloc(Math.min(END_SIZE, input.file.size - text.bomLength));
      readAt(input.file.fd, path, tail, input.file.size - tail.length);
    } else {
      for await (const chunk of chunksOf(text.source)) tail = Buffer.concat([tail, chunk]).subarray(-END_SIZE);
    }
    return { ...facts, head, tail: tail.toString(), encoding: text.encoding };
  } finally {
    await input.source.close();
  }
}

/** The old rows are not judged, but a quote left open would swallow the new ones. */
const refuseOpenQuote: JudgeFactory = () => ({
  judge(cursor) {
    const { fault, start, end } = cursor.record;
    if (fault?.code === 'unclosed-quote') {
      throw new CsvjetError(fault.code, 'cannot append: the quote that opens this field is never closed', {
        ...cursor.locate(fault.field, fault.at),
        hint: 'close it, or mend the file with convert --on-error repair',
      });
    }
    if (fault && start === end) throw syntaxError(cursor, fault);
    return 'drop';
  },
});

/** The file's table, closed. Delimited text has been read through, since its last byte may settle its encoding. */
export async function surveyTable(path: string, context: Context): Promise<SourceTable> {
  const { table } = await openSource({ path }, { ...context, judge: refuseOpenQuote });
  try {
    if (table.csv) for await (const _ of table.read({ columns: [] }));
    return table;
  } finally {
    await table.close();
  }
}
