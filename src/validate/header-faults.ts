import type { Table } from '../base/table/table.js';
import { quoted } from '../base/text.js';
import { makeFinding } from './finding.js';
import type { FaultLog } from './log.js';
import { isPadded, paddingRemark } from './padded-cells.js';
import type { Resource } from './resource.js';
import type { TablePlan } from './table-plan.js';
import { isSwitchedOn, type Weights } from './weights.js';

/** Logs what is wrong with a table before its rows: its labels, and in JSON the shape of its items. */
export function logHeaderFaults(
  table: Table,
  { labelFaults }: TablePlan,
  { weights, itemType }: { weights: Weights } & Pick<Resource, 'itemType'>,
  log: FaultLog,
): void {
  if (itemType && table.itemType && itemType !== table.itemType) {
    const message = `each row is a JSON ${table.itemType}, and the dialect's itemType is ${itemType}`;
    log.addFinding({ code: 'source-error', message });
  }
  const padded = (isSwitchedOn(weights, 'padded-cell') ? table.header : []).flatMap((value, column) =>
    isPadded(value) && !labelFaults.some((fault) => fault.column === column)
      ? { code: 'padded-cell', column, field: value, value, ...paddingRemark(value, `the name ${quoted(value)}`) }
      : [],
  );
  for (const fault of [...labelFaults, ...padded].sort((a, b) => (a.column ?? 2 ** 30) - (b.column ?? 2 ** 30))) {
    const { code, column, field, value = '' } = fault;
    const place = { line: table.headerLine, field: column === undefined ? undefined : column + 1 };
    log.add(
      { code, field },
      0,
      () => makeFinding(code, place, fault),
      () => [value],
    );
  }
}
