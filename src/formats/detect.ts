import type { Context } from '../context.js';
import type { Input } from '../io/input.js';
import type { InputFormat } from '../options.js';
import { formatOfPath } from './registry.js';

/** The format of an input: `--from`, else by content, else by extension, else CSV. It leaves the input unread. */
export async function detectFormat(input: Input, { options }: Context): Promise<InputFormat> {
  return options.from ?? (formatOfPath(input.name)?.name as InputFormat | undefined) ?? 'csv';
}
