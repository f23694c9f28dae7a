// The whole of a run whose output is a path.
import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { InputSpec } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import { expandInputs, isFolder } from '../input/expand.js';
import { openTable } from '../open.js';
import { checkOptions } from '../options/check.js';
import { outputFormatOfPath } from '../registry.js';
import { checkOutputName } from './file-name.js';
import type { FileJob } from './split.js';
import { writeTableToFile } from './write.js';

async function identifyInputs(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
): Promise<FileJob['inputs']> {
  const inputs = new Map<string, { isInFolder: boolean }>();
  for (const given of specs) {
    const isInFolder = isFolder(given);
    for (const spec of isInFolder ? await expandInputs([given], options, events.muted()) : [given]) {
      const id =
        'path' in spec || 'fd' in spec ? host().files.identity('path' in spec ? spec.path : spec.fd) : undefined;
      if (id !== undefined) inputs.set(id, { isInFolder });
    }
  }
  return inputs;
}

async function checkOwnInput({ inputs, path, options, events }: FileJob): Promise<void> {
  const input = inputs.get(host().files.identity(path) ?? '');
  if (!input || !host().files.status(path)) return;
  if (!options.append) await (await import('./in-place.js')).checkInPlace(path, options, events);
  if (!input.isInFolder) return;
  const message = 'the output lies in a folder that is read, so its old rows are among the input';
  events.tell({ code: 'output-in-folder', file: path, message, hint: 'write it outside the folder' });
}

/** Reads inputs and writes them to `path`: as one table, or in the pieces of a split. Files change only on success. */
export async function convertToFiles(
  specs: readonly InputSpec[],
  path: string,
  given: Options,
  events: Events,
  settle: FileJob['settle'] = (_, options) => options,
): Promise<void> {
  checkOptions(given);
  checkOutputName(path, given);
  const options = { ...given, to: given.to ?? outputFormatOfPath(path) };
  const job = { specs, inputs: await identifyInputs(specs, options, events), path, options, events, settle };
  await checkOwnInput(job);
  if (options.split !== undefined || options.splitBy !== undefined)
    return (await import('./split.js')).writePieces(job);
  const table = await openTable(specs, options, events);
  try {
    await writeTableToFile(table, path, settle(table, options), events);
  } finally {
    await table.close();
  }
}
