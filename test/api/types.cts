// Compiled, and never run, by package.test.js.
import csvjet = require('csvjet');

export const rows: { id: number }[] = csvjet.parse('id\n1').decode({ id: csvjet.column.integer() });
