import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Batch, Kind, numberedOrigins } from '../../../src/base/table/batch.js';
import { RowSpool } from '../../../src/engine/output/row-spool.js';
import { check } from '../../support/property.js';

const NULL = { text: '', kind: Kind.Null, quoted: 0 };
const cell = fc.record({ text: fc.string({ unit: 'grapheme' }), kind: fc.nat(2), quoted: fc.nat(1) });
const totals = (sizes) => Uint32Array.from(sizes.reduce((sums, size) => sums.concat(sums.at(-1) + size), [0]));

function batchOf(rows, firstNumber, ragged) {
  const cells = rows.flat();
  return new Batch({
    bytes: Buffer.from(cells.map(({ text }) => text).join('')),
    offsets: totals(cells.map(({ text }) => Buffer.byteLength(text))),
    kinds: Uint8Array.from(cells, ({ kind }) => kind),
    quoted: Uint8Array.from(cells, ({ quoted }) => quoted),
    rowCount: rows.length,
    width: ragged ? 0 : 3,
    rowStarts: ragged ? totals(rows.map(({ length }) => length)) : undefined,
    origins: numberedOrigins(`file ${firstNumber >> 3}`, firstNumber),
  });
}

function rowOf(batch, row) {
  const cells = Array.from({ length: batch.rowWidth(row) }, (_, column) => batch.firstCell(row) + column);
  const described = cells.map((at) => ({ text: batch.cellText(at), kind: batch.kinds[at], quoted: batch.quoted[at] }));
  return [batch.origins.number(row), described];
}

test("a spool gives each group its rows, with their cells' marks and their numbers", () => {
  const tables = fc.boolean().chain((ragged) => {
    const row = fc.array(cell, { minLength: ragged ? 1 : 3, maxLength: ragged ? 5 : 3 });
    return fc.tuple(fc.constant(ragged), fc.array(row, { size: 'medium' }));
  });
  const property = fc.asyncProperty(tables, fc.nat(1), async ([ragged, rows], dropped) => {
    async function* read() {
      for (let at = 0; at < rows.length; at += 5) yield batchOf(rows.slice(at, at + 5), at, ragged);
    }
    const groupOf = (number) => (number * number) % 7;
    const table = { file: 'test', header: ['a', 'b', 'c'], ragged, read };
    const spool = await RowSpool.fill(table, ({ origins }, row) => groupOf(origins.number(row)), dropped);
    const kept = rows.map((row, number) => [number, row.length > dropped ? row.slice(dropped) : [NULL]]);
    for (let group = 0; group < 7; group++) {
      const found = [];
      for await (const batch of spool.table(group).read())
        for (let row = 0; row < batch.rowCount; row++) found.push(rowOf(batch, row));
      expect(found).toEqual(kept.filter(([number]) => groupOf(number) === group));
    }
    spool.close();
  });
  return check(property, 60);
});
