import { csvFile } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET } from '../lib/tools.js';

/** Two hundred rows side by side. */
function widen([header, ...rows]) {
  const wide = [Array.from({ length: 200 }, (_, copy) => header.map((name) => `${name}${copy}`)).flat()];
  for (let at = 0; at + 200 <= rows.length; at += 200) wide.push(rows.slice(at, at + 200).flat());
  return wide;
}

const addStrayQuotes = (rows) => rows.map((row, index) => (index % 1000 === 999 ? row.with(3, `${row[3]}"`) : row));

export default async function* jobs({ megabytes }) {
  const { pick } = SHAPES.flights;
  const select = `${CSVJET} select-columns ${pick} --threads 1`;
  const command = `${select} "$IN" >"$OUT"`;
  const variant = async (name, file) => ({
    name,
    command,
    input: await csvFile('flights', megabytes, file),
    atMost: 2,
  });
  yield {
    title: 'awkward input: select two columns of flights, one thread',
    input: await csvFile('flights', megabytes),
    check: sameValues('csv', pick),
    tools: [
      { name: 'plain', command },
      { name: 'from a pipe', command: `cat "$IN" | ${select} >"$OUT"`, atMost: 2 },
      await variant('CRLF', { name: 'crlf', newline: '\r\n' }),
      await variant('1,000 columns', { name: 'wide', change: widen }),
      await variant('a stray quote every 1,000 rows', { name: 'stray', special: /,/, change: addStrayQuotes }),
    ],
  };
}
