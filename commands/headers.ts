import { uniqueNames } from '../src/base/table/names.js';
import { printable } from '../src/base/text.js';
import { withOutput } from './context.js';
import type { Settings } from './flags/flag.js';
import { withTable } from './pipeline.js';
import { isTerminal } from './terminal/streams.js';

/** `read --headers`: the names as a selector takes them, so repeated and empty ones are made distinct. */
export async function printHeaders(files: readonly string[], settings: Settings): Promise<number> {
  const names = await withTable(files, settings, async ({ header }) => uniqueNames(header));
  const width = String(names.length).length;
  const lines =
    settings.output === undefined && isTerminal(1)
      ? names.map((name, at) => `${String(at + 1).padStart(width)}  ${printable(name)}\n`)
      : names.map((name) => (/[\r\n]/.test(name) ? `"${name.replaceAll('"', '""')}"\n` : `${name}\n`));
  await withOutput(settings.output, async (sink) => sink.write(Buffer.from(lines.join(''))));
  return 0;
}
