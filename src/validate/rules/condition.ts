import { quoted } from '../../base/text.js';
import { ConditionEvaluator, Truth } from '../../values/expression/evaluator.js';
import type { BatchCheck, RowFault, RuleSettings } from '../check.js';

/** As in SQL's CHECK, a row fails only if the condition is false: unknown passes. A row that cannot be computed fails too. */
export function conditionCheck({ text: rule, condition, places }: RuleSettings): BatchCheck {
  const evaluator = new ConditionEvaluator(condition, places);
  const names = condition.columns.map(({ meaning }) => meaning.name);
  return (batch) => {
    const truths = evaluator.evaluate(batch);
    const causes = new Map([...evaluator.misfits, ...evaluator.faults].map(({ row, fault }) => [row, fault]));
    for (const { row } of evaluator.faults) truths[row] = Truth.False;
    const faults: RowFault[] = [];
    for (let found = truths.indexOf(Truth.False); found >= 0; found = truths.indexOf(Truth.False, found + 1)) {
      const row = found;
      const describe = () => {
        const values = names.map((name, index) => `${quoted(name)} is ${quoted(batch.text(row, places[index]))}`);
        const cause = causes.get(row)?.describe();
        const hint =
          cause && [cause.message, ...(/^--(?:null|\w+-char) /.test(cause.hint ?? '') ? [cause.hint] : [])].join('; ');
        return { field: names[0], rule, message: `the rule ${rule} is false: ${values.join(', ')}`, hint };
      };
      faults.push({ code: 'rule-error', row, column: places[0], rule, involves: places, describe });
    }
    for (const row of new Set(evaluator.zeroRows)) {
      if (truths[row] === Truth.False) continue;
      const describe = () => ({
        field: names[0],
        message: `the rule ${rule} divides by zero, which gives no value and so cannot make it false`,
        hint: 'nullif(divisor, 0) gives the same without this warning',
      });
      faults.push({ code: 'division-by-zero', row, column: places[0], rule, involves: places, describe });
    }
    return faults;
  };
}
