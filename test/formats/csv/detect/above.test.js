import { describe, expect, test } from 'vitest';
import { lines, outline, reads } from '../../../support/layout.js';

const SKIPPED = ['skipped-lines:1'];
const span = (count, cell) => Array.from({ length: count }, (_, at) => cell(at)).join(',');

describe('above a narrow table', () => {
  reads({
    'front matter': ['---\ntitle: Stock, all\n---\n\nitem,colour\nbolt,red\n', ['item|colour', 'bolt|red'], SKIPPED],
    'front matter in TOML': ['+++\ntitle = "a"\n+++\nitem\nbolt\n', ['item', 'bolt'], SKIPPED],
    'dashes as values': ['---\na\n---\nb\n', ['---', 'a', '---', 'b']],
    "PowerShell's type": ['#TYPE System.IO.FileInfo\n"Name"\n"a.txt"\n', ['Name', 'a.txt'], SKIPPED],
    'keys with colons': ['Shop:,North\nBy:,Ann\nitem,colour\nbolt,red\n', ['item|colour', 'bolt|red'], SKIPPED],
    'plain keys': ['Model,X1\nUnits,V\nSource,CH1\nSecond,Volt\n1,2\n3,4\n', ['Second|Volt', '1|2', '3|4'], SKIPPED],
    'a key with a number': ['Interval,0.5\nSecond,Volt\n1,2\n3,4\n', ['Second|Volt', '1|2', '3|4'], SKIPPED],
    'names with colons': ['Name:,Age:\nAnn,old\nBo,4\nCy,5\n', ['Name:|Age:', 'Ann|old', 'Bo|4', 'Cy|5']],
    'names above units': ['time,speed\ns,m/s\n1,2\n3,4\n', ['time|speed', 's|m/s', '1|2', '3|4'], ['units-row:2']],
  });
});

describe('a header of numbers', () => {
  test('is found straight below settings', async () => {
    const header = `Sample,Slot,${span(30, (at) => `${300 + at}.0`)}`;
    const rows = lines(3, (row) => `s${row},A,${span(30, (at) => ((row + at * 7) % 11) / 10)}`);
    const { table, told } = await outline(`Method:,scan\nDevice:,Q7\n${header}\n${rows}`);
    expect([table[0], table.length, told]).toEqual([header.replaceAll(',', '|'), 4, SKIPPED]);
  });

  reads({
    'gets a column for the labels of a plate': [
      'Gain,35\n\nResults\n,1,2,3\nA,9,4,7,raw\nB,5,8,6,raw\n',
      ['|1|2|3|', 'A|9|4|7|raw', 'B|5|8|6|raw'],
      [...SKIPPED, 'added-column:4'],
    ],
  });
});

test('a short table is found below many settings without its delimiter', async () => {
  const settings = lines(30, (at) => `* Setting ${at} = on`);
  const { table } = await outline(`${settings}\n[Wells]\nWell\tName\tCt\n1\ta\t2.5\n`);
  expect(table).toEqual(['Well|Name|Ct', '1|a|2.5']);
});

test('a column is not called empty because its rows are too long', async () => {
  const { table, told } = await outline('from,to,\na,b,30,\nc,d,31,\n');
  expect([table, told]).toEqual([['from|to|', 'a|b|30', 'c|d|31'], ['surplus-cells:2']]);
});
