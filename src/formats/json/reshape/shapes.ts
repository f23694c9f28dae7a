import type { Events } from '../../../base/events.js';
import { option } from '../../../base/mention.js';
import { plural, quoted } from '../../../base/text.js';
import { VALUE_NAME } from '../fields.js';
import { Token } from '../lexer.js';
import { keyName, type Walk, type Walker } from './walker.js';

/** Reads the object that has just been opened, and yields its rows. */
export type ShapeReader = () => Walk;

/** The column for the labels that pandas gives rows. */
const INDEX_KEY = '"index"';

/** An object of records. Each makes a row, after its key. */
export function mapReader(walker: Walker): ShapeReader {
  return () =>
    walker.each(function* (token, key) {
      const { line } = walker;
      const value = yield* walker.value(token);
      const members = token === Token.Object ? value.slice(1, -1) : `"${VALUE_NAME}":${value}`;
      yield { text: `{"key":${key}${members && ','}${members}}`, line };
    });
}

/** An object of columns, each an array or, as pandas writes them, an object with a key for each row. */
export function columnsReader(walker: Walker, events: Events): ShapeReader {
  return function* () {
    const { line, lexer } = walker;
    const start = lexer.byte + lexer.position;
    const columns: { key: string; values: string[]; isArray: boolean }[] = [];
    const rowOfLabel = new Map<string, number>();
    const rowOf = (label: string): number => rowOfLabel.get(label) ?? rowOfLabel.set(label, rowOfLabel.size).size - 1;
    yield* walker.each(function* (token, key) {
      if (token < Token.Array) throw walker.fault(`${quoted(keyName(key))} is one value, and not a column of them`);
      const values: string[] = [];
      const isArray = token === Token.Array;
      columns.push({ key, values, isArray });
      yield* walker.each(function* (item, label) {
        const row = isArray ? values.length : rowOf(label);
        if (values[row] !== undefined) throw walker.fault(`a column has the key ${quoted(keyName(label))} twice`);
        values[row] = yield* walker.value(item);
        walker.checkSize(lexer.byte + lexer.position - start, ': an object of columns is one record');
      });
    });
    const rowCount = columns.reduce((most, { values }) => Math.max(most, values.length), 0);
    const short = columns.find(({ values, isArray }) => isArray && values.length < rowCount);
    if (short) {
      const name = quoted(keyName(short.key));
      const message = `the column ${name} has ${plural(short.values.length, 'value')} for ${rowCount} rows: the rest are empty`;
      events.tell({ code: 'short-column', file: lexer.file, line, message });
    }
    const labels = [...rowOfLabel.keys()];
    if (labels.some((label, row) => label !== `"${row}"`)) {
      columns.unshift({ key: INDEX_KEY, values: labels, isArray: true });
    }
    // With no rows, an array of the names keeps the header.
    if (rowCount === 0 && columns.length > 0) yield { text: `[${columns.map(({ key }) => key).join()}]`, line };
    for (let row = 0; row < rowCount; row++) {
      yield { text: `{${columns.map(({ key, values }) => `${key}:${values[row] ?? 'null'}`).join()}}`, line };
    }
  };
}

/** A column's name, from a string or number, from the levels of a pandas header, or from a description. */
function columnName(column: unknown): string {
  if (Array.isArray(column)) return column.map(columnName).join(' ').trim();
  if (typeof column !== 'object' || column === null) return String(column ?? '');
  const { name, title, text, label, id } = column as Record<string, unknown>;
  return columnName(name ?? title ?? text ?? label ?? id ?? JSON.stringify(column));
}

/** An object with the names in `columns`, the rows in `data` or `rows`, and maybe their labels in `index`. */
export function splitReader(walker: Walker, events: Events): ShapeReader {
  let writtenHeader: string | undefined;

  return function* read(): Walk {
    const { lexer } = walker;
    let names: string[] | undefined;
    let hasRows = false;
    /** Stays empty while each label is its row's number from 0, which says nothing. */
    const labels: string[] = [];
    const waiting: { text: string; line: number }[] = [];
    let [rowCount, heldSize] = [0, 0];

    function* header(line: number): Walk {
      const text = `[${[...(labels.length > 0 ? [INDEX_KEY] : []), ...(names ?? [])].join()}]`;
      if (writtenHeader === undefined) yield { text, line };
      else if (writtenHeader !== text) throw walker.fault('these columns are not those of the first object');
      writtenHeader = text;
    }
    function* row(text: string, line: number): Walk {
      if (rowCount === 0 && text[0] === '[') yield* header(line);
      const isLabelled = labels.length > 0 && text[0] === '[';
      yield {
        text: isLabelled ? `[${labels[rowCount] ?? null}${text === '[]' ? '' : ','}${text.slice(1)}` : text,
        line,
      };
      rowCount++;
    }
    function* readName(token: Token): Walk {
      const text = yield* walker.value(token);
      names?.push(token < Token.Array ? text : JSON.stringify(columnName(JSON.parse(text))));
    }
    function* readLabel(token: Token, position: string): Walk {
      const label = yield* walker.value(token);
      if (labels.length === 0 && `"${label}"` === position) return;
      if (rowCount > 0) {
        const message = 'left out the labels in "index", which come after the rows';
        return events.tell({ code: 'dropped-index', file: lexer.file, line: walker.line, message });
      }
      while (labels.length < Number(keyName(position))) labels.push(String(labels.length));
      labels.push(label);
      heldSize += label.length;
      walker.checkSize(heldSize, ': "index" is one record');
    }
    function* readRow(token: Token): Walk {
      const { line } = walker;
      const text = yield* walker.value(token);
      if (names) return yield* row(text, line);
      waiting.push({ text, line });
      heldSize += text.length;
      walker.checkSize(heldSize, ': rows that come before "columns" are one record');
    }

    let isWrapper = false;
    yield* walker.each((token, key) => {
      const holdsRows = (key === '"data"' || key === '"rows"') && !hasRows;
      if (holdsRows && token === Token.Object && !names) {
        isWrapper = hasRows = true;
        return read();
      }
      if (token !== Token.Array) return walker.skip(token);
      if (key === '"columns"') names = [];
      hasRows ||= holdsRows;
      const visit = holdsRows ? readRow : key === '"columns"' ? readName : key === INDEX_KEY ? readLabel : undefined;
      return visit ? walker.each(visit) : walker.skip(token);
    });
    if (isWrapper) return;
    if (!names || !hasRows) {
      const message = `the object that ends here has no array named ${names ? '"data" or "rows"' : '"columns"'}`;
      throw walker.fault(message, `${option('jsonPath')} names the object that has it`);
    }
    for (const { text, line } of waiting) yield* row(text, line);
    if (rowCount === 0) yield* header(walker.line);
  };
}
