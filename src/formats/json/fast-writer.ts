import type { Batch } from '../../base/table/batch.js';
import { BatchPort, PORT_CAPACITY } from '../../kernel/batch-port.js';
import wasm from '../../kernel/built/write-json.js';
import { countWork, Kernel } from '../../kernel/kernel.js';
import { COMMA, POINT } from '../../values/number.js';
import { NumberReader } from '../../values/number-reader.js';
import { booleanReader, type CellReader, MISFIT } from '../../values/reading.js';
import type { ColumnRule, Typer } from '../../values/typer.js';
import type { RowFormat } from './plain-writer.js';
import { type RowTemplate, rowTemplate } from './template.js';

type WriteRows = (values: number, offsets: number, kinds: number, rows: number, to: number) => number;

/** See kernel/assembly/write-json.ts, also for the layout of a slot. */
interface WriteExports {
  setLayout(slots: number, count: number, width: number, doubts: number): void;
  writeRows: WriteRows;
  writeSparseRows: WriteRows;
  settleDoubts(values: number): number;
  readonly ESCAPES: { value: number };
  readonly doubtCount: { value: number };
}

const Mode = { Text: 0, Number: 1, CommaNumber: 2, Boolean: 3, Given: 4, LabelOnly: 5 } as const;
const SLOT_SIZE = 48;
const SLOT_LABEL = 16;
const LABEL_SIZE = SLOT_SIZE - SLOT_LABEL;

interface Slot {
  mode: number;
  column: number;
  label: Buffer;
}

/** The labels of one call fill no more than this: room for a usual batch, and a bound where keys dwarf the values. */
const LABEL_BUDGET = 768 * 1024;

/** Undefined for a rule that the kernel does not know. */
function modeOf(rule: ColumnRule): number | undefined {
  if (rule instanceof NumberReader) {
    return rule.point === POINT ? Mode.Number : rule.point === COMMA ? Mode.CommaNumber : undefined;
  }
  if (rule === booleanReader) return Mode.Boolean;
  return rule === 'text' ? Mode.Text : rule === 'given' ? Mode.Given : undefined;
}

/** The slots for one value: its own, after as many without a value as a long label needs. */
function slotsFor(mode: number, column: number, text: string): Slot[] {
  const label = Buffer.from(mode === Mode.Text ? `${text}"` : text);
  const count = Math.max(Math.ceil(label.length / LABEL_SIZE), 1);
  return Array.from({ length: count }, (_, part) => ({
    mode: part + 1 < count ? Mode.LabelOnly : mode,
    column,
    label: label.subarray(part * LABEL_SIZE, (part + 1) * LABEL_SIZE),
  }));
}

function fillEscapes({ bytes, exports }: Kernel<WriteExports>): void {
  for (const byte of [...Array(0x20).keys(), 0x22, 0x5c]) {
    const entry = exports.ESCAPES.value + 8 * byte;
    bytes[entry + 7] = bytes.write(JSON.stringify(String.fromCharCode(byte)).slice(1, -1), entry);
  }
}

/** Runs the SIMD writer over rows that have the header's width. */
export class FastJsonWriter {
  private readonly port: BatchPort;
  private readonly writeRows: WriteRows;
  private readonly mostRows: number;
  private readonly doubtsAt: number;
  private readonly outputAt: number;
  /** False if batches must go through the typer first. */
  readonly readsText: boolean;

  private constructor(
    private readonly kernel: Kernel<WriteExports>,
    private readonly layout: RowFormat,
    template: RowTemplate,
    private readonly typer: Typer,
  ) {
    this.readsText = typer.rules.every((rule) => modeOf(rule) !== undefined);
    this.writeRows = layout.omitEmpty ? kernel.exports.writeSparseRows : kernel.exports.writeRows;
    fillEscapes(kernel);
    this.port = new BatchPort(kernel);
    this.doubtsAt = kernel.reserve(4 * PORT_CAPACITY);
    const rowOverhead = this.placeSlots(template) + 4 * layout.width;
    this.mostRows = Math.ceil(LABEL_BUDGET / rowOverhead);
    this.outputAt = kernel.reserve(this.mostRows * rowOverhead + 6 * PORT_CAPACITY);
  }

  /** Undefined if the layout, or the machine, needs the plain writer. */
  static start(layout: RowFormat, typer: Typer): FastJsonWriter | undefined {
    const template = rowTemplate(layout);
    const kernel = template && Kernel.start<WriteExports>(wasm);
    return kernel && new FastJsonWriter(kernel, layout, template, typer);
  }

  /** Writes some rows from `firstRow` on; none if that one is too large. The bytes are valid until the next call. */
  write(batch: Batch, firstRow: number): { rows: number; bytes: Uint8Array } {
    const { kernel, outputAt } = this;
    const { rows, values, offsets, kinds } = this.port.load(batch, firstRow, this.mostRows);
    let end = this.writeRows(values, offsets, kinds, rows, outputAt);
    countWork('long-numbers', kernel.exports.settleDoubts(values));
    if (kernel.exports.doubtCount.value > 0 && this.markMisfits(batch, firstRow, kinds)) {
      end = this.writeRows(values, offsets, kinds, rows, outputAt);
      kernel.bytes.fill(0, kinds, kinds + rows * this.layout.width);
    }
    countWork('write-json', rows);
    return { rows, bytes: kernel.bytes.subarray(outputAt, end) };
  }

  /** Checks the cells that the kernel took on trust. Returns whether any must be written again, as text. */
  private markMisfits(batch: Batch, firstRow: number, kindsAt: number): boolean {
    const { kernel, typer } = this;
    const { width } = this.layout;
    const offsets = batch.offsets.subarray(batch.firstCell(firstRow));
    let [count, first] = [0, Infinity];
    for (const cell of kernel.words(this.doubtsAt, kernel.exports.doubtCount.value)) {
      const reader = typer.rules[cell % width] as CellReader;
      if (reader.kindOf(batch.bytes, offsets[cell], offsets[cell + 1]) !== MISFIT) continue;
      kernel.bytes[kindsAt + cell] = MISFIT;
      first = Math.min(first, cell);
      count++;
    }
    if (count > 0) typer.noteMisfits(batch, firstRow + Math.floor(first / width), first % width, count);
    return count > 0;
  }

  /** Puts the template into the kernel's memory, and returns the size of its text. */
  private placeSlots({ slots, end }: RowTemplate): number {
    const { kernel, layout } = this;
    const modes = this.typer.rules.map((rule) => (this.readsText ? modeOf(rule) : undefined));
    const all = [
      ...slots.flatMap(({ column, label }) => slotsFor(modes[column] ?? Mode.Given, column, label)),
      ...[end, layout.before].flatMap((label) => slotsFor(Mode.LabelOnly, 0, label)),
    ];
    const slotsAt = kernel.reserve(SLOT_SIZE * all.length);
    for (const [index, { mode, column, label }] of all.entries()) {
      const slot = slotsAt + SLOT_SIZE * index;
      kernel.words(slot, 3).set([mode, 4 * column, label.length]);
      kernel.bytes.set(label, slot + SLOT_LABEL);
    }
    kernel.exports.setLayout(slotsAt, all.length - 2, layout.width, this.doubtsAt);
    return all.reduce((size, { label }) => size + label.length, 0);
  }
}
