import { csvFile } from '../lib/data.js';
import { sameValues } from '../lib/digest.js';
import { SHAPES } from '../lib/tables.js';
import { CSVJET } from '../lib/tools.js';

export default async function* jobs({ megabytes }) {
  const { pick } = SHAPES.flights;
  for (const [title, flags] of [
    ['one thread', '--threads 1'],
    ['all cores', ''],
  ]) {
    const command = `${CSVJET} select-columns ${pick} ${flags} "$IN" >"$OUT"`;
    const sized = async (size, goals) => ({
      name: `${size} MB`,
      input: await csvFile('flights', size),
      command,
      memoryUnder: 160,
      ...goals,
    });
    yield {
      title: `time per byte and memory by size: select two columns of flights, ${title}`,
      check: sameValues('csv', pick),
      runs: 3,
      tools: [await sized(megabytes), await sized(megabytes / 10), await sized(megabytes * 10, { atMost: 1.25 })],
    };
  }
}
