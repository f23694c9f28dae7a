// Builds xls files from records. The container is made by the cfb package.
import CFB from 'cfb';

const numbers =
  (size, write) =>
  (...values) => {
    const bytes = Buffer.alloc(size * values.length);
    for (const [at, value] of values.entries()) bytes[write](value, size * at);
    return bytes;
  };
export const u8 = numbers(1, 'writeUInt8');
export const u16 = numbers(2, 'writeUInt16LE');
export const u32 = numbers(4, 'writeUInt32LE');
export const double = numbers(8, 'writeDoubleLE');
export const wide = (text) => Buffer.from(text, 'utf16le');

export function record(id, ...fields) {
  const data = Buffer.concat(fields);
  return Buffer.concat([u16(id, data.length), data]);
}

export const string = (text, length = u16) => Buffer.concat([length(text.length), u8(1), wide(text)]);
export const bof = (type, version = 0x600) => record(0x809, u16(version, type), Buffer.alloc(12));
export const EOF = record(0x0a);
export const number = (row, column, value, style = 0) => record(0x203, u16(row, column, style), double(value));
export const label = (row, column, text) => record(0x204, u16(row, column, 0), string(text));
export const shared = (row, column, index) => record(0xfd, u16(row, column, 0), u32(index));
/** `result` is a number, or the first three bytes of another kind of result. */
export function formula(row, column, result, flags = 0) {
  const stored = typeof result === 'number' ? double(result) : u8(...result, 0, 0, 0, 0xff, 0xff);
  return record(0x06, u16(row, column, 0), stored, u16(flags), Buffer.alloc(6));
}

export function container(streams) {
  const file = CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(streams)) CFB.utils.cfb_add(file, name, content);
  return Buffer.from(CFB.write(file, { type: 'buffer' }));
}

/** The stream of a BIFF8 workbook. A sheet has `records`, and may have `name`, `hidden` and `type`. */
export function stream({ sheets, globals = [], ...onlySheet }) {
  const tabs = sheets ?? [onlySheet];
  const bodies = tabs.map(({ records = [] }) => Buffer.concat([bof(0x10), ...records, EOF]));
  const head = (start) => {
    const list = tabs.map(({ name, hidden, type = 0 }, at) => {
      const offset = start + Buffer.concat(bodies.slice(0, at)).length;
      return record(0x85, u32(offset), u8(hidden ? 1 : 0, type), string(name ?? `S${at + 1}`, u8));
    });
    return Buffer.concat([bof(5), ...list, ...globals, EOF]);
  };
  return Buffer.concat([head(head(0).length), ...bodies]);
}

export const xls = (description) => container({ Workbook: stream(description) });
