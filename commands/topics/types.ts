import type { Page } from './topic.js';

export const page: Page = {
  examples: [
    'csvjet sniff data.csv',
    'csvjet read data.csv --type zip=string --type day=date:%d/%m/%Y',
    'csvjet read data.csv --null n/a --decimal-char , --group-char .',
  ],
  paragraphs: [
    'A column has one type in a run. It is the one that you declare with --type or --schema; else the one that its ' +
      'format stores, as JSON, a workbook and Parquet do; else the one that its first rows fit. csvjet sniff shows ' +
      'it. Conditions, sorting, sums and typed outputs all use that type.',
    'An inferred type never changes how a cell is written in CSV, and 007 stays text in JSON. A declared type does: ' +
      "dates become ISO 8601, and numbers get JSON's spelling. A cell that does not fit a declared type is an error.",
  ],
  sections: [
    [
      'The types of --type NAME=TYPE',
      [
        ['string', 'any text, as it is written; ordered by code point'],
        ['integer', 'a whole number of any size'],
        ['number', 'a decimal number, which is never rounded; also NaN and INF'],
        ['boolean', 'true or false, also as 1 and 0'],
        ['date', '2031-03-25, or as a pattern says'],
        ['time', '14:05:09, or as a pattern says'],
        ['datetime', '2031-03-25T14:05:09, with or without an offset, or as a pattern says'],
        ['year', '2031'],
        ['yearmonth', '2031-03'],
        ['duration', 'an ISO 8601 duration, such as P1DT12H'],
        ['list', 'values with commas between them'],
        ['array', 'a JSON array'],
        ['object', 'a JSON object'],
        ['geopoint', 'longitude and latitude, such as 8.54, 47.37'],
        ['geojson', 'a GeoJSON object'],
        ['any', 'anything at all'],
      ],
    ],
    [
      'Patterns, as in --type day=date:%d/%m/%Y',
      [
        ['%Y, %y', 'the year, with four digits or two'],
        ['%m, %b, %B', 'the month: 03, Mar or March'],
        ['%d', 'the day of the month'],
        ['%H, %I %p', 'the hour: 14, or 2 PM'],
        ['%M, %S, %f', 'the minute, the second and its decimals'],
        ['%z', 'the offset: Z or +02:00'],
        ['any', 'in place of a pattern: any usual spelling'],
      ],
    ],
    [
      'Options that settle a doubt',
      [
        ['--null n/a', 'this text means no value'],
        ['--decimal-char ,', '1,5 is one and a half'],
        ['--group-char .', '1.200 is twelve hundred'],
        ['--date-order dmy', '03/02/2031 is in February; with mdy it is in March'],
        ['--no-infer', 'every column that you do not declare is text'],
      ],
    ],
  ],
};
