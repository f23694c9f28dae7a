// Builds xlsb files from records.
import { u8, u32, wide } from '../xls/biff.js';
import { zip } from '../xlsx/workbooks.js';

const varint = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)]);

export function record(id, ...fields) {
  const data = Buffer.concat(fields);
  return Buffer.concat([u8(...varint(id), ...varint(data.length)), data]);
}

export const string = (text) => Buffer.concat([u32(text.length), wide(text)]);
export const row = (index, hidden) => record(0, u32(index, 0), u8(0, 0, 0, hidden ? 0x10 : 0, 0), u32(0));
export const cell = (id, column, value, style = 0) => record(id, u32(column, style), value);

/** The parts of a workbook. A sheet has `records`, and may have `name`, `hidden`, `before` and `after`. */
export function parts({ sheets, globals = [], styles = [], strings = [], ...onlySheet }) {
  const tabs = sheets ?? [onlySheet];
  const links = tabs.map((_, at) => `<Relationship Id="s${at}" Type="/worksheet" Target="sheet${at}.bin"/>`);
  const list = tabs.map(({ name, hidden }, at) =>
    record(156, u32(hidden ? 1 : 0, at + 1), string(`s${at}`), string(name ?? `S${at + 1}`)),
  );
  return {
    'xl/workbook.bin': Buffer.concat([record(131), ...globals, ...list, record(132)]),
    'xl/_rels/workbook.bin.rels': `<Relationships>${links.join('')}</Relationships>`,
    'xl/styles.bin': Buffer.concat(styles),
    'xl/sharedStrings.bin': Buffer.concat(strings.map((text) => record(19, u8(0), string(text)))),
    ...Object.fromEntries(
      tabs.map(({ before = [], records = [], after = [] }, at) => [
        `xl/sheet${at}.bin`,
        Buffer.concat([record(129), ...before, record(145), ...records, record(146), ...after, record(130)]),
      ]),
    ),
  };
}

export const xlsb = (description) => zip(parts(description));
