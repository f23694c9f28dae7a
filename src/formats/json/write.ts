import type { Events } from '../../base/events.js';
import type { OutputTable } from '../../base/format.js';
import type { Sink } from '../../base/io/sink.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { uniqueNames } from '../../base/table/names.js';
import { quoted } from '../../base/text.js';
import { JsonEncoder, type JsonSettings } from './encoder.js';
import { chooseReadings } from './readings.js';
import { flatMembers, type Member, nestedMembers } from './shape.js';

export function createEncoder(settings: JsonSettings, options: Options, events: Events): JsonEncoder {
  return new JsonEncoder(settings, options, events);
}

function membersOf(names: readonly string[], file: string, options: Options, events: Events): Member[] | undefined {
  if (options.arrays) return undefined;
  if (!options.nest) return flatMembers(names);
  const { members, conflicts } = nestedMembers(names);
  if (conflicts.length > 0) {
    const message = `the key ${quoted(conflicts[0])} keeps its dot, since the object to hold it has a column's name`;
    events.tell(
      { code: 'nest-conflict', file, message, hint: `${option('rename')} can tell them apart` },
      conflicts.length,
    );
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
export async function write(table: OutputTable, sink: Sink, options: Options, events: Events): Promise<void> {
  const { header } = table;
  const { readings, batches } = await chooseReadings(table, options, events);
  const array = options.to === 'json' ? arraySink(sink) : undefined;
  const [before, after] = array ? [',\n', ''] : ['', '\n'];
  const names = uniqueNames(header);
  const members = membersOf(names, table.file, options, events);
  const settings: JsonSettings = {
    layout: { members, width: header.length, omitEmpty: options.omitEmpty ?? false, before, after },
    readings,
    names,
  };
  if (options.arrays && table.hasHeader && header.length > 0 && !options.omitHeader) {
    await (array ?? sink).write(Buffer.from(before + JSON.stringify(header) + after));
  }
  await table.encode(settings, array ?? sink, batches);
  await array?.end();
}
