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

/** `pick` is the two columns to select, from 1. */
export const SHAPES = {
  flights: { load: flights, about: 'unquoted', pick: [2, 4] },
  birdstrikes: { load: birdstrikes, about: 'every field quoted', quotesAll: true, pick: [2, 9] },
  movies: { load: movies, about: 'commas, line breaks and accents in quotes', pick: [1, 17] },
};
