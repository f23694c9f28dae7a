// Files are written aside, and take their place only on success.

import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import type { OutputFile } from '../../base/io/file-system.js';
import type { Sink } from '../../base/io/sink.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { Table } from '../../base/table/table.js';
import { packedSink, packingOfPath } from './file-name.js';

/** Tells of a file that is about to lose its content to an empty table. */
export function noteEmptying({ header, file }: Table, path: string, events: Events): void {
  const old = header.length === 0 ? host().files.status(path) : undefined;
  if (old?.kind !== 'file' || old.size === 0 || host().files.isDescriptor(path)) return;
  const message = `the input is empty, so ${path} loses what it held`;
  events.tell({
    code: 'empty-input',
    file,
    message,
    hint: `${option('error', ['empty-input'])} keeps the file as it is`,
  });
}

/** Writes the bytes of a file. */
export type FileContent = (sink: Sink) => Promise<void>;

/** Writes all of a file but does not commit it. The extension of `template` picks the compression. */
export async function stageFile(
  path: string,
  write: FileContent,
  options: Options,
  template = path,
): Promise<OutputFile> {
  const file = host().files.replace(path);
  try {
    await write(await packedSink(file.sink, packingOfPath(template), path, options));
    return file;
  } catch (error) {
    file.abort();
    throw error;
  }
}

export async function replaceFile(path: string, write: FileContent, options: Options): Promise<void> {
  const file = await stageFile(path, write, options);
  try {
    await file.commit();
  } finally {
    file.abort();
  }
}
