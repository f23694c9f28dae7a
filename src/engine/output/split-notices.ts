// What would keep the files of a split from being read back as the table that was written.

import type { Events } from '../../base/events.js';
import { host } from '../../base/host.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import type { TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { matchGlob } from '../input/glob.js';
import { listNames } from '../input/table-files.js';
import { PLACEHOLDER, partitionKey } from './piece-names.js';

/** Tells of files that are named as pieces are, and are none of this run's. An input is of the kind `other`. */
export function noteStalePieces(
  template: string,
  kindOf: (path: string) => 'piece' | 'stale' | 'other',
  { split }: Options,
  events: Events,
): void {
  // The pieces of files and sheets are often added to a folder run by run.
  if (typeof split === 'string') return;
  const start = template.indexOf(PLACEHOLDER);
  const isNumbered = (path: string): boolean => {
    const number = String(Number.parseInt(path.slice(start), 10));
    return (
      host().files.paths.normalize(template.replaceAll(PLACEHOLDER, number)) === host().files.paths.normalize(path)
    );
  };
  const named = matchGlob(template.replaceAll(PLACEHOLDER, '*'));
  const [file, ...others] = named.filter(
    (path) => kindOf(path) === 'stale' && (split === undefined || isNumbered(path)),
  );
  // A bare `{}.csv` matches every table in the current folder, so only a piece that is being replaced shows an earlier split.
  const isBare = split === undefined && /^(?:\.[/\\])?\{\}[^/\\]*$/.test(template);
  if (file === undefined || (isBare && !named.some((path) => kindOf(path) === 'piece'))) return;
  const more = others.length > 0 ? `, and neither ${others.length > 1 ? 'are' : 'is'} ${listNames(others)}` : '';
  const message = `this file is not among the new pieces${more}: it may be left from an earlier run`;
  events.tell({ code: 'stale-piece', file, message, hint: 'remove the old pieces, or write to a new folder' });
}

/** Tells of what other programs would refuse or change in a dataset of Parquet files. `values` are those of its partitions, but for the null one. */
export function noteDatasetFaults(
  template: string,
  { file, header }: TableShape,
  values: readonly string[],
  events: Events,
): void {
  const key = partitionKey(template);
  if (key === undefined) return;
  if (header.includes(key)) {
    const message = `${quoted(key)} is a column of the files and of their folders too, which pyarrow and pandas refuse`;
    events.tell({
      code: 'partition-in-file',
      file,
      message,
      hint: `${option('columns', `!${key}`)} leaves it out of the files`,
    });
    return;
  }
  if (values.includes('')) {
    const message = `the empty text gets the folder ${key}=, which Spark refuses`;
    events.tell({
      code: 'partition-type',
      file,
      message,
      hint: `${option('nulls', [''])} puts its rows with the nulls`,
    });
  }
  const areNumerals = values.every((value) => /^[-+]?\d+(?:\.\d+)?$/.test(value));
  const odd = areNumerals ? values.find((value) => /^\+|^-?0\d/.test(value)) : undefined;
  if (odd === undefined) return;
  const message = `other programs will read the folders' ${quoted(key)} as numbers, and so change ${quoted(odd)}`;
  events.tell({
    code: 'partition-type',
    file,
    message,
    hint: 'keep the column in the files, and give the folders another key',
  });
}
