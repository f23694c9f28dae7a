import { usageError } from '../../../base/errors.js';
import type { Events } from '../../../base/events.js';
import type { ByteSource } from '../../../base/io/source.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../../base/limits.js';
import { option } from '../../../base/mention.js';
import type { Options } from '../../../base/options.js';
import { quoted } from '../../../base/text.js';
import { InputWindow } from '../../csv/window.js';
import { arraysHint, noteMissingPath, requirePath } from '../advice.js';
import { LF } from '../cursor.js';
import { RowFinder } from '../finder.js';
import { Lexer, Token } from '../lexer.js';
import type { Origin } from '../pass.js';
import { compacted } from '../row.js';
import { dropRow, skipsBadRows } from '../row-reader.js';
import { Exploder } from './explode.js';
import { columnsReader, mapReader, splitReader } from './shapes.js';
import { type Walk, Walker } from './walker.js';

const READERS = { map: mapReader, columns: columnsReader, split: splitReader };

function* shapedRows(lexer: Lexer, shape: keyof typeof READERS, options: Options, events: Events): Walk {
  for (let left = options.skipLines ?? 0; left > 0; ) {
    const lineEnd = lexer.input.indexOf(LF, lexer.position);
    lexer.resumeAt(lineEnd < 0 ? lexer.input.length : lineEnd + 1);
    if (lineEnd >= 0 || lexer.isLast) left--;
    else yield;
  }
  const walker = new Walker(lexer, options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE);
  const read = READERS[shape](walker, events);
  // A path to the rows themselves stands for the object around them.
  const path =
    (shape === 'split' ? options.jsonPath?.replace(/(?:^|\.)(?:data|rows)$/, '') : options.jsonPath) || undefined;
  const isMissing = yield* walker.at(path, (token) => {
    if (token === Token.Object) return read();
    throw walker.fault(
      `${option('jsonShape', shape)} needs an object here`,
      'without it, an array is read as a list of rows',
    );
  });
  if (isMissing)
    throw usageError(`${option('jsonPath')}: ${lexer.file} has nothing at ${quoted(options.jsonPath ?? '')}`);
}

function* ordinaryRows(lexer: Lexer, options: Options, events: Events): Walk {
  const finder = new RowFinder(lexer, options, skipsBadRows(options, events));
  for (let found = finder.next(); found !== 'end'; found = finder.next()) {
    if (found === 'more') yield;
    else if (found !== 'row') dropRow(lexer, found, events);
    else {
      const text = compacted(lexer.input.subarray(lexer.mark, lexer.position)).toString('latin1');
      yield { text, line: lexer.lineAt(lexer.mark) };
    }
  }
  requirePath(finder, options);
  noteMissingPath(finder, options, events);
}

function hasPath(row: string, path: string): boolean {
  const exploder = new Exploder(path);
  exploder.rowsOf(row).next();
  return exploder.hasMatched;
}

function* exploded(rows: Walk, exploder: Exploder, file: string): Walk {
  const { path } = exploder;
  let first: string | undefined;
  for (const row of rows) {
    if (!row) yield;
    else for (const text of exploder.rowsOf(row.text)) yield { text, line: row.line };
    first ??= row?.text;
  }
  if (first === undefined || exploder.hasMatched) return;
  const { otherArrays } = exploder;
  const deeper = [...otherArrays].map((name) => `${name}.${path}`).find((each) => hasPath(first, each));
  const hint = deeper ? `${option('explode', deeper)} gives the whole path to it` : arraysHint(otherArrays);
  throw usageError(`${option('explode')}: no row of ${file} has ${quoted(path)}`, hint);
}

/**
 * The rows that `--json-shape` and `--explode` make of a text, as a text of ordinary rows. Each stands on the line that
 * it comes from, so that messages about it name the right one.
 */
export function reshaped(source: ByteSource, { file, text }: Origin, options: Options, events: Events): ByteSource {
  const { jsonShape, explode } = options;
  const lexer = new Lexer(file, text.bomLength);
  const window = new InputWindow(lexer);
  const whole = jsonShape ? shapedRows(lexer, jsonShape, options, events) : ordinaryRows(lexer, options, events);
  const exploder = explode === undefined ? undefined : new Exploder(explode);
  const rows = exploder ? exploded(whole, exploder, file) : whole;
  let [pending, line, needsInput] = ['', 1, false];
  let failure: { error: unknown } | undefined;

  /** Adds rows to `pending` until it has `size` bytes. Returns false once there are no more. */
  function produce(size: number): boolean {
    try {
      while (pending.length < size && !needsInput) {
        const { done, value: row } = rows.next();
        if (done) return false;
        needsInput = !row;
        if (row) pending += `${'\n'.repeat(Math.max(row.line - line, 0))}${row.text} `;
        line = Math.max(line, row?.line ?? 0);
      }
      return true;
    } catch (error) {
      failure = { error };
      return false;
    }
  }

  return {
    async read(into) {
      while (produce(into.length) && pending === '') {
        lexer.prepareToDrop();
        window.commit(await source.read(window.space()));
        needsInput = false;
      }
      // The rows before a fault come first.
      if (failure && pending === '') throw failure.error;
      // A limit may end the run before it is certain that no row has the path.
      if (exploder && !exploder.hasMatched && pending !== '' && options.limit !== undefined) {
        const message = `${option('explode')}: none of the first rows has ${quoted(exploder.path)}`;
        events.tell({ code: 'missing-path', file, message, hint: arraysHint(exploder.otherArrays) });
      }
      const bytes = Buffer.from(pending.slice(0, into.length), 'latin1');
      pending = pending.slice(bytes.length);
      into.set(bytes);
      return bytes.length;
    },
    close: () => source.close(),
  };
}
