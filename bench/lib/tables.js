// The real tables behind the benchmark's files, from the npm package vega-datasets.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const source = (name) => join(import.meta.dirname, '../node_modules/vega-datasets/data', name);

async function flights() {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  const result = await connection.runAndReadAll('SELECT COLUMNS(*)::VARCHAR FROM read_parquet($1) LIMIT 1000000', [
    source('flights-3m.parquet'),
  ]);
  return [result.columnNames(), ...result.getRows()];
}

async function birdstrikes() {
  const { default: papa } = await import('papaparse');
  return papa.parse(readFileSync(source('birdstrikes.csv'), 'utf8'), { skipEmptyLines: true }).data;
}

/** The films, and a column of prose made from their other cells, with commas, quotes, a line break and accents. */
async function movies() {
  const films = JSON.parse(readFileSync(source('movies.json'), 'utf8'));
  const summary = (film) =>
    `"${film.Title}", réalisé par ${film.Director ?? 'un inconnu'},\ndistribué par ${film.Distributor ?? 'personne'}`;
  const rows = films.map((film) => [...Object.values(film).map((value) => String(value ?? '')), summary(film)]);
  return [[...Object.keys(films[0]), 'Summary'], ...rows];
}

/** What Python and databases write: doubles at full precision, and values that do not repeat. It is seeded. */
async function measurements() {
  let state = 1;
  const word = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state ^ (state >>> 15)) >>> 0;
  };
  const fraction = () => ((word() >>> 5) * 2 ** 26 + (word() >>> 6)) / 2 ** 53;
  const hex = () => Array.from({ length: 4 }, () => word().toString(16).padStart(8, '0')).join('');
  const row = (id) => [id, fraction() * 1000, fraction() * 2 - 1, hex(), (fraction() * 1e4).toFixed(2)].map(String);
  return [['id', 'x', 'y', 'token', 'amount'], ...Array.from({ length: 1_000_000 }, (_, id) => row(id + 1))];
}

/** `pick` is the two columns to select, from 1. */
export const SHAPES = {
  flights: { load: flights, about: 'unquoted', pick: [2, 4] },
  birdstrikes: { load: birdstrikes, about: 'every field quoted', quotesAll: true, pick: [2, 9] },
  movies: { load: movies, about: 'commas, line breaks and accents in quotes', pick: [1, 17] },
  measurements: { load: measurements, about: 'doubles at full precision, and hex text', pick: [2, 4] },
};
