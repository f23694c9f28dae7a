// Tables in which no key repeats, for joins, groups and comparisons. They are seeded, and have a row for each 100 bytes.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { cached } from './data.js';

/** A 32-bit number that looks random, and is always the same for one `seed`. */
function scrambled(seed) {
  const first = Math.imul(seed ^ (seed >>> 16), 0x7feb352d);
  const second = Math.imul(first ^ (first >>> 15), 0x846ca68b);
  return (second ^ (second >>> 16)) >>> 0;
}

const HEX = Array.from({ length: 65536 }, (_, digits) => digits.toString(16).padStart(4, '0'));

function line(id, edition = 0) {
  const word = (index) => scrambled(8 * id + index);
  const fraction = (index) => ((word(index) >>> 5) * 2 ** 26 + (word(index + 1) >>> 6)) / 2 ** 53;
  let token = '';
  for (let index = 0; index < 5; index++) token += HEX[word(index) >>> 16] + HEX[word(index + 3) & 0xffff];
  return `${id},${fraction(0) * 1000},${fraction(2) * 2 - 1},${token},${(fraction(4) * 1e4 + edition).toFixed(2)}\n`;
}

/** `stride` is a large prime, which shuffles the ids. `rowOf` gives the lines for one of them. */
function keyedFile(name, megabytes, header, stride, rowOf) {
  const rows = megabytes * 10_000;
  return cached(`${name}-${megabytes}.csv`, (path) => {
    const fd = openSync(path, 'w');
    let pending = `${header}\n`;
    for (let row = 0, id = 0; row < rows; row++, id = (id + stride) % rows) {
      pending += rowOf(id + 1, rows);
      if (pending.length < 1e6 && row < rows - 1) continue;
      writeFileSync(fd, pending);
      pending = '';
    }
    closeSync(fd);
  });
}

const HEADER = 'id,x,y,token,amount';

export const accountsFile = (megabytes) => keyedFile('accounts', megabytes, HEADER, 15_485_863, (id) => line(id));

/** The same keys in another order, under other names. */
export const ownersFile = (megabytes) =>
  keyedFile('owners', megabytes, 'id,u,v,owner,credit', 32_452_843, (id) => line(id, 1));

/** The accounts a day later: of each thousand rows, ten have changed, and one has made way for a new one. */
export const editedFile = (megabytes) =>
  keyedFile('accounts-edited', megabytes, HEADER, 15_485_863, (id, rows) =>
    id % 1000 === 1 ? line(id + rows) : line(id, id % 100 === 0 ? 1 : 0),
  );
