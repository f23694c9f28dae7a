import { quoted } from '../../base/text.js';
import { Evaluator, Truth } from '../../values/condition/evaluator.js';
import type { BatchCheck, RowFault, RuleSettings } from '../checker.js';

/** As in SQL's CHECK, a row fails only if the condition is false: unknown passes. */
export function conditionCheck({ text: rule, condition, places }: RuleSettings): BatchCheck {
  const evaluator = new Evaluator(condition, places);
  const names = condition.columns.map(({ name }) => name);
  return (batch) => {
    const truths = evaluator.evaluate(batch);
    const { incomparables } = evaluator;
    const faults: RowFault[] = [];
    for (let found = truths.indexOf(Truth.False); found >= 0; found = truths.indexOf(Truth.False, found + 1)) {
      const row = found;
      const describe = () => {
        const values = names.map((name, index) => `${quoted(name)} is ${quoted(batch.text(row, places[index]))}`);
        const misfit = incomparables.find((each) => each.row === row);
        const hint = misfit && `${quoted(batch.text(row, misfit.place))} is not ${misfit.expected}`;
        return { field: names[0], rule, message: `the rule ${rule} is false: ${values.join(', ')}`, hint };
      };
      faults.push({ code: 'rule-error', row, column: places[0], rule, involves: places, describe });
    }
    return faults;
  };
}
