import type { Options } from '../../base/options.js';
import type { Batch, Kind } from '../../base/table/batch.js';
import { wantsKernel } from '../../kernel/kernel.js';
import type { Field } from '../../values/schema/schema.js';
import type { BatchCheck, RowFault } from '../checker.js';
import { FastCheck } from './fast-check.js';
import { createCellRule } from './rule.js';

/** Checks batches that have one column for each field. The kernel passes what it can; the rules decide the rest. */
export async function cellCheck(fields: readonly Field[], options: Options): Promise<BatchCheck> {
  const rules = await Promise.all(fields.map(createCellRule));
  const width = fields.length;
  let fast: FastCheck | undefined;
  let mayStart = true;

  return (batch: Batch) => {
    const faults: RowFault[] = [];
    let texts: string[] | undefined;
    const passes = (cell: number, isOneOfMany: boolean): boolean => {
      if (isOneOfMany) texts ??= batch.texts();
      const text = texts ? texts[cell] : batch.cellText(cell);
      const column = cell % width;
      const fault = rules[column](text, batch.kinds?.[cell] as Kind | undefined);
      if (fault)
        faults.push({ code: fault.code, row: (cell - column) / width, column, describe: () => fault.describe(text) });
      return !fault;
    };
    if (mayStart && !batch.kinds && wantsKernel(options, batch.byteLength)) {
      mayStart = false;
      fast = FastCheck.start(fields);
    }
    if (fast && !batch.kinds) fast.check(batch, passes);
    else for (let cell = 0; cell < batch.cellCount; cell++) passes(cell, true);
    return faults;
  };
}
