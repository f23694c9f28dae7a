import { LANGUAGE } from '../../src/api/expression-help.js';
import type { Page } from './topic.js';

export const page: Page = {
  examples: [
    "csvjet convert orders.csv --set 'total = round(qty * price, 2)'",
    `csvjet convert orders.csv --where "qty > 5 and lower(city) like 'b%'"`,
    "csvjet group city orders.csv --agg 'sum(qty * price) as total'",
    "csvjet validate orders.csv --rule 'discount <= price / 2'",
  ],
  paragraphs: ['One language, a part of SQL, serves --where, --set, --agg and --rule. It is never run as code.'],
  sections: LANGUAGE,
};
