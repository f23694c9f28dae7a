import type { Context } from '../../context.js';
import type { Sink } from '../../io/sink.js';
import { uniqueNames } from '../../table/names.js';
import type { Table } from '../../table/table.js';
import { quoted } from '../../text.js';
import { inferReadings, needsInference } from '../../types/infer.js';
import { sampleRows } from '../../types/sample.js';
import { writeRows } from '../rows.js';
import { JsonEncoder, type JsonSettings } from './encoder.js';
import { flatMembers, type Member, nestedMembers } from './shape.js';

export function createEncoder(settings: JsonSettings, context: Context): JsonEncoder {
  return new JsonEncoder(settings, context);
}

function membersOf(names: readonly string[], file: string, { options, notices }: Context): Member[] | undefined {
  if (options.arrays) return undefined;
  if (!options.nest) return flatMembers(names);
  const { members, conflicts } = nestedMembers(names);
  if (conflicts.length > 0) {
    const message = `the key ${quoted(conflicts[0])} keeps its dot, since the object to hold it has a column's name`;
    notices.tell({ code: 'nest-conflict', file, message, hint: '--rename can tell them apart' }, conflicts.length);
  }
  return members;
}

/** Makes an array of rows that each begin with a comma. Its `end` closes the array, and not the sink below. */
function arraySink(sink: Sink): Sink {
  let isOpen = false;
  return {
    write(bytes) {
      if (isOpen || bytes.length === 0) return sink.write(bytes);
      isOpen = true;
      return sink.write(Buffer.concat([Buffer.from('['), bytes.subarray(1)]));
    },
    end: () => sink.write(Buffer.from(isOpen ? '\n]\n' : '[]\n')),
  };
}

/** Writes JSON Lines, or for `json` an array with one record a line. */
export async function write(table: Table, sink: Sink, context: Context): Promise<void> {
  const { options } = context;
  const { header } = table;
  const { sample, batches } = needsInference(table, context)
    ? await sampleRows(table, context)
    : { sample: [], batches: table.read() };
  const array = options.to === 'json' ? arraySink(sink) : undefined;
  const [before, after] = array ? [',\n', ''] : ['', '\n'];
  const names = uniqueNames(header);
  const members = membersOf(names, table.file, context);
  const settings: JsonSettings = {
    layout: { members, width: header.length, omitEmpty: options.omitEmpty ?? false, before, after },
    readings: inferReadings(table, sample, context),
    names,
  };
  if (options.arrays && table.hasHeader && header.length > 0 && !options.omitHeader) {
    await (array ?? sink).write(Buffer.from(before + JSON.stringify(header) + after));
  }
  await writeRows(table, batches, { module: 'json', settings }, array ?? sink, context);
  await array?.end();
}
