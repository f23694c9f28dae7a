// The page of browser.js. Each reader counts the cells and characters of a file's rows, without the header.
import { openReader, parse } from 'csvjet';
import Papa from 'papaparse';

const SETTINGS = { delimiter: ',', skipEmptyLines: true };

const READERS = {
  async 'csvjet-batches'(file, take) {
    for await (const batch of (await openReader(file)).batches()) batch.forEach(take);
  },
  'csvjet-whole': async (file, take) => parse(await file.arrayBuffer()).rows.forEach(take),
  papaparse: (file, take) =>
    new Promise((complete, error) => {
      let headerRows = 1;
      const chunk = ({ data }) => data.slice(headerRows-- > 0 ? 1 : 0).forEach(take);
      Papa.parse(file, { ...SETTINGS, chunk, complete, error });
    }),
  'papaparse-whole': async (file, take) =>
    Papa.parse(await file.text(), SETTINGS)
      .data.slice(1)
      .forEach(take),
};

globalThis.timeReader = async (name) => {
  const seen = { rows: 0, cells: 0, characters: 0 };
  const start = performance.now();
  await READERS[name](document.querySelector('input').files[0], (row) => {
    seen.rows++;
    seen.cells += row.length;
    for (let column = 0; column < row.length; column++) seen.characters += row[column].length;
  });
  return { seen, seconds: (performance.now() - start) / 1000 };
};
