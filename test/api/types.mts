// Compiled, and never run, by package.test.js.
import { createReadStream, createWriteStream } from 'node:fs';
import type { Socket } from 'node:net';
import { Readable, type Transform } from 'node:stream';
import * as csvjet from 'csvjet';
import * as v from 'valibot';
import { z } from 'zod';

const { column, parse, stringify } = csvjet;

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** `is<T>()(value)` compiles only if the value has exactly that type. */
declare function is<Wanted>(): <Found>(value: Found, ...exact: Same<Wanted, Found> extends true ? [] : [never]) => void;
declare const socket: Socket;
const file = { path: 'f.csv' };

// @ts-expect-error: the check itself can fail
is<string>()(JSON.parse(''));

const table = parse('');
is<string[][]>()(table.rows);
is<Record<string, string>[]>()(table.records);
is<string | undefined>()(table.cell(0, 'a'));
is<csvjet.Table>()(await csvjet.read([{ text: '' }, file], { table: 0 }));

const spec = {
  id: column.integer().at(0),
  big: column.bigint().optional(),
  price: column.decimal().nullable(),
  day: column.date({ format: '%d.%m.%Y' }),
  paid: column.boolean().default(false),
  at: { xy: column.custom({ decode: (text) => text.split(' '), encode: (xy: string[]) => xy.join(' ') }) },
  size: z.enum(['S', 'M']),
};
type Order = {
  id: number;
  big: bigint | undefined;
  price: string | null;
  day: Date;
  paid: boolean;
  at: { xy: string[] };
  size: 'S' | 'M';
};
is<Order[]>()(table.decode(spec));
is<{ n: number }[]>()(table.decode(z.object({ n: z.coerce.number() })));
is<{ n: number }[]>()(table.decode(v.object({ n: v.pipe(v.string(), v.transform(Number)) })));
// @ts-expect-error: a column must be made
table.decode({ id: column.integer });

for (const source of [file, new URL('file:///f'), socket, createReadStream('f'), new Blob([]).stream(), Buffer.of()]) {
  await using reader = await csvjet.openReader(source, { columns: ['a', 1], closeSource: false });
  is<string[] | undefined>()(await reader.readRow());
  for await (const row of reader) is<string[]>()(row);
  for await (const batch of reader.batches()) is<string[][]>()(batch);
  for await (const { line } of reader.entries()) is<number | undefined>()(line);
  for await (const order of reader.decode(spec)) is<Order>()(order);
}
// @ts-expect-error: a bare string could be a path or text
csvjet.openReader('f.csv');
// @ts-expect-error: no such option
parse('', { delimeter: ';' });

interface Pet {
  kind: string;
}
declare const pets: Pet[];
declare const orders: csvjet.Decoded<typeof spec>[];
is<string>()(stringify(pets, { header: ['kind'] }));
is<Uint8Array>()(csvjet.stringifyToBytes([[1, 'a']], { encoding: 'utf-16' }));
stringify(orders, { spec });
// @ts-expect-error: rows must fit their spec
stringify(pets, { spec });
// @ts-expect-error: text has no encoding
stringify(pets, { encoding: 'latin1' });
for (const destination of [file, process.stdout, createWriteStream('f'), new WritableStream<Uint8Array>()]) {
  await csvjet.write(destination, Readable.from(orders), { spec, append: true });
}
const writer = await csvjet.openWriter(file, { spec });
await writer.writeRow(orders[0]);
// @ts-expect-error: rows must fit their spec
await writer.writeRow({ ...orders[0], id: '1' });

const indexed = await csvjet.openIndexed(file, { index: true });
is<Date | undefined>()(await indexed.value(0, 'day', column.date()));
is<Order[]>()(await indexed.decode(spec, 0, 10));
is<string | undefined>()(await csvjet.createRewindableBuffer({ upstream: socket }).readLine());

is<Transform>()(csvjet.createParseStream({ as: spec }));
const bytes = new Blob([]).stream();
is<ReadableStream<string[]>>()(bytes.pipeThrough(csvjet.createWebParseStream()));
is<ReadableStream<csvjet.Entry>>()(bytes.pipeThrough(csvjet.createWebParseStream({ as: 'entries' })));
const decoded = bytes.pipeThrough(csvjet.createWebParseStream({ as: spec }));
is<ReadableStream<Order>>()(decoded);
is<ReadableStream<Uint8Array>>()(decoded.pipeThrough(csvjet.createWebStringifyStream({ spec })));

is<string | undefined>()((await csvjet.sniff(file)).dialect?.delimiter);
is<boolean>()((await csvjet.validate(file, { schema: 'schema.json' })).valid);
await csvjet.convert(file, process.stdout, { to: 'jsonl', rename: { a: 'b' } });
is<csvjet.ErrorCode>()(new csvjet.CsvjetError('usage', '').code);
