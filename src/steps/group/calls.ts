// Finds the aggregates in the expressions of `--agg`, and checks how they are called.
import { cleanNames } from '../../base/table/names.js';
import { nearest, quoted } from '../../base/text.js';
import { compareDecimals, parseDecimal, whole } from '../../values/arithmetic.js';
import { expressionError } from '../../values/expression/tokens.js';
import type { Node, Parsed } from '../../values/expression/tree.js';
import { AGGREGATES } from './aggregates.js';

export type CallNode = Node & { type: 'call' };

/** What other tools call some of the aggregates. */
const SYNONYMS = new Map(
  Object.entries({ mean: 'avg', average: 'avg', total: 'sum', std: 'stddev', stdev: 'stddev', percentile: 'quantile' }),
);

const isAggregate = (node: Node): node is CallNode => node.type === 'call' && Object.hasOwn(AGGREGATES, node.name);
export const hasAggregate = (node: Node): boolean => isAggregate(node) || node.args.some(hasAggregate);

/** The tree with what `replace` gives in the place of each aggregate. */
export function replaceAggregates(node: Node, replace: (call: CallNode) => Node): Node {
  return isAggregate(node) ? replace(node) : { ...node, args: node.args.map((arg) => replaceAggregates(arg, replace)) };
}

/** The error for an item of `--agg` that has no aggregate. */
export function noAggregateError(item: Parsed & { written: string }): Error {
  const names = Object.keys(AGGREGATES);
  const word = item.tree.type === 'call' ? item.tree.name : item.written.toLowerCase();
  const meant = SYNONYMS.get(word) ?? nearest(word, names);
  const hint = meant
    ? `write ${AGGREGATES[meant].usage}`
    : `the aggregates are ${names.join(', ')}; first(x) keeps a column`;
  return expressionError(item, item.tree.at, `${quoted(item.written)} has no aggregate`, hint);
}

/** Checks a call, and gives the expression that it reads, unless it counts rows, and the text of its second argument. */
export function argumentsOf(
  item: Parsed,
  { name, args, at, isDistinct }: CallNode,
): { operand?: Node; parameter?: string } {
  const { usage, parameter } = AGGREGATES[name];
  const refusal = (place: number, message: string): Error => expressionError(item, place, message, `as in ${usage}`);
  const [operand, second] = args;
  const countsRows = operand === undefined || (operand.type === 'word' && operand.text === '*');
  if (isDistinct && (name !== 'count' || countsRows)) throw refusal(at, 'distinct goes only with count and a column');
  if (countsRows && name === 'count' && args.length <= 1) return {};
  if (countsRows || args.length !== (parameter ? 2 : 1))
    throw refusal(at, `${name} takes ${parameter ? 'two arguments' : 'one argument'}`);
  if (hasAggregate(operand)) throw refusal(operand.at, 'an aggregate cannot hold another');
  if (!parameter) return { operand };
  const fraction = second.type === 'word' ? parseDecimal(second.text) : undefined;
  if (parameter === 'fraction' && !(fraction && fraction.units >= 0n && compareDecimals(fraction, whole(1)) <= 0))
    throw refusal(second.at, 'the fraction must be a number from 0 to 1');
  if (parameter === 'text' && second.type !== 'text')
    throw refusal(second.at, 'the separator must be text in single quotes');
  return { operand, parameter: 'text' in second ? second.text : undefined };
}

/** The name of an item that has none of its own. `column` is the one column that its one aggregate reads. */
export function defaultName({ tree, written }: Parsed & { written: string }, column: string | undefined): string {
  if (tree.type === 'call' && column !== undefined)
    return `${tree.name}_${tree.isDistinct ? 'distinct_' : ''}${column}`;
  return cleanNames([written])[0];
}
