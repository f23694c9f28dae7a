import { DEFAULT_SAMPLE_SIZE } from '../limits.js';
import type { InputOptions } from '../options.js';
import type { Lookahead } from './lookahead.js';

/** The first bytes of an input, which detection judges. */
export interface Sample {
  bytes: Buffer;
  /** Whether they are the whole input. If not, the last record may be cut. */
  isWhole: boolean;
}

/**
 * Judged without a dialect: line ends count unless they are inside a field that starts with a double quote. Remarks
 * are no records, nor is a title above the first line that has a delimiter.
 */
function holdsTwoRecords(bytes: Buffer, { newline, skipLines = 0 }: InputOptions): boolean {
  const text = bytes.toString('latin1').replace(/(?<=^|[,;|\t\r\n])"[^"]*(?:""[^"]*)*(?:"|$)/g, 'q');
  const lines = text.split(newline === undefined ? /\r\n?|\n/ : Buffer.from(newline).toString('latin1'));
  const records = lines.slice(skipLines, -1).filter((line) => line !== '' && !/^##? /.test(line));
  const split = records.filter((line) => /[,;|\t]/.test(line));
  return records.length > 1 && (split.length !== 1 || split[0] !== records.at(-1));
}

/** Looks at the start of `source`, leaving it unread. A pipe that pauses after two records gives what has come. */
export async function takeSample(source: Lookahead, options: InputOptions, least = 0): Promise<Sample> {
  const size = Math.max(options.sample ?? DEFAULT_SAMPLE_SIZE, least);
  // One byte more tells whether an input of just that size ends there.
  const bytes = await source.fill(size + 1, (come) => holdsTwoRecords(come, options));
  return { bytes: bytes.subarray(0, size), isWhole: source.ended && bytes.length <= size };
}
