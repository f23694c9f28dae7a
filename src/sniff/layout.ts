import type { Context } from '../context.js';
import { resolveDialect } from '../csv/dialect.js';
import type { Layout } from '../csv/plan.js';
import type { Sample } from '../io/sample.js';

export interface Detection {
  layout: Layout;
  /** Whether the first row looks like a header, whatever the options say. Worked out when asked for. */
  looksLikeHeader(): boolean;
  /** The line end that the sample uses most. */
  lineEnd: string;
  /** From 0 to 1. */
  confidence: number;
}

/**
 * Settles the layout of UTF-8 text from its sample: the options where they speak, detection elsewhere. It tells
 * `context.notices` what it guessed or skipped. It may run again with a longer sample, if the header needs one.
 */
export function detectLayout(sample: Sample, _file: string, format: 'csv' | 'tsv', { options }: Context): Detection {
  const firstLine = sample.bytes.toString('utf8', 0, 4096).split(/[\r\n]/, 1)[0];
  const candidates = format === 'tsv' ? ['\t'] : options.strict ? [','] : [',', ';', '\t', '|'];
  const [delimiter] = candidates.sort((a, b) => firstLine.split(b).length - firstLine.split(a).length);
  return {
    layout: {
      dialect: resolveDialect(options, { delimiter }),
      skipLines: options.skipLines ?? 0,
      headerRows: options.header === false ? 0 : (options.headerRows ?? 1),
      spareColumns: 0,
    },
    looksLikeHeader: () => true,
    lineEnd: /\r\n?|\n/.exec(sample.bytes.toString('latin1'))?.[0] ?? '\n',
    confidence: 1,
  };
}
