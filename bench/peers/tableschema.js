// Checks the file $IN against the Table Schema in its argument, and prints the number of rows. A fault is thrown.
import { Table } from 'tableschema';

const table = await Table.load(process.env.IN, { schema: process.argv[2] });
let rows = 0;
for await (const _ of await table.iter({ stream: true })) rows++;
console.log(rows);
