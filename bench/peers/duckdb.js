// Runs the SQL in its argument, and prints the rows of the result as JSON.
import { DuckDBInstance } from '@duckdb/node-api';

const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const sql = process.argv[2].replace(/\$(IN|OUT)\b/g, (_, name) => literal(process.env[name]));
const connection = await (await DuckDBInstance.create()).connect();
console.log(JSON.stringify((await connection.runAndReadAll(sql)).getRowsJson()));
