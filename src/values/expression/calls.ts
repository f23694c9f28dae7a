// Checks calls against the table of functions, and finds their types.
import { option } from '../../base/mention.js';
import { nearest, plural, quoted } from '../../base/text.js';
import { FormatFault } from '../parsers/field.js';
import { PatternFault } from '../patterns/syntax.js';
import { FUNCTIONS, functionNamed, parameterOf } from './functions.js';
import { placeIn } from './parse.js';
import { checkDates, literalOf, type Resolving } from './resolving.js';
import { choicesOf, type Expression, type Node, orderOf, type ValueType } from './tree.js';

/** How deep the operations of an expression may nest, so that walking it cannot fill the stack. */
const DEEPEST = 1000;
const depths = new WeakMap<Expression, number>();

function depthOf(expression: Expression): number {
  const depth = depths.get(expression) ?? 1 + expression.args.reduce((most, arg) => Math.max(most, depthOf(arg)), 0);
  depths.set(expression, depth);
  return depth;
}

/** What other programs call the functions. */
const OTHER_NAMES = `substring=substr left=substr right=substr mid=substr len=length char_length=length ceiling=ceil
  ifnull=coalesce nvl=coalesce isnull=coalesce lcase=lower tolower=lower ucase=upper toupper=upper strip=trim
  to_char=strftime to_date=strptime datediff=date_diff split=split_part md5=sha256 hash=sha256 sub=replace gsub=replace
  concat=|| mod=% if=case iif=case now=current_date today=current_date`.split(/\s+/);
const AGGREGATE = /^(?:count|sum|avg|min|max|median|quantile|stddev|first|last|string_agg)$/;

function unknownFunction(resolver: Resolving, name: string, at: number): Error {
  const other = OTHER_NAMES.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
  const meant = other ?? nearest(name, Object.keys(FUNCTIONS).filter(functionNamed));
  const inRow = name === 'min' || name === 'max' ? `; within a row, use ${name === 'min' ? 'least' : 'greatest'}` : '';
  const advice = AGGREGATE.test(name)
    ? `it is an aggregate, for ${option('agg')}${inRow}`
    : meant && `the nearest is ${meant}`;
  const hint = `${advice ? `${advice}; ` : ''}csvjet help expressions lists them`;
  return resolver.error(at, `there is no function ${quoted(name)} here`, hint);
}

const NOUNS: Record<ValueType, string> = {
  number: 'a number',
  text: 'text',
  boolean: 'true or false',
  date: 'a date',
  datetime: 'a date and time',
  time: 'a time',
  null: 'null',
};

/** Checks an argument that must be a number or a date. Text passes too: a literal is read now, and a cell with its row. */
function coerce(
  resolver: Resolving,
  arg: Expression,
  order: 'number' | 'moment',
  at: number,
  name: string,
): Expression {
  if (order === 'moment') checkDates(resolver, arg);
  const fitted = arg.op === 'value' && arg.type === 'text' ? literalOf(arg.text, order) : arg;
  const isInfinite = fitted?.op === 'value' && fitted.text.endsWith('INF');
  if (fitted && !isInfinite && ['text', order].includes(orderOf(fitted.type))) return fitted;
  const column = resolver.meaningOf(arg)?.name;
  const subject = column ? `column ${quoted(column)}` : 'this';
  const found = arg.op === 'value' ? `${quoted(arg.text)} is none` : `${subject} is ${NOUNS[arg.type]}`;
  if (order === 'moment')
    throw resolver.error(at, `${name} needs a date, but ${found}`, "strptime(x, '%Y%m%d') reads a date by a pattern");
  throw resolver.error(at, `${name} needs a number, but ${found}`, arg.type === 'text' ? '|| joins texts' : undefined);
}

/** A call of a function or an operator that computes its result. `nodes` give the arguments' places. */
export function callOf(
  resolver: Resolving,
  name: string,
  at: number,
  given: Expression[],
  nodes: readonly Node[] = [],
): Expression {
  const spec = FUNCTIONS[name];
  const shown = spec.help ? name : name.replace(/date|plus/g, '').replace('negate', '-') || '+';
  const args = given.map((arg, index) => {
    const [parameter, place] = [parameterOf(spec, index), nodes[index]?.at ?? at];
    if (parameter === 'fixed' && arg.op !== 'value')
      throw resolver.error(place, `${name} needs text in single quotes here`, spec.help?.[0]);
    if (parameter === 'fixed' || parameter === 'text' || parameter === 'cell') return arg;
    return coerce(resolver, arg, parameter === 'date' ? 'moment' : 'number', place, shown);
  });
  const fixed = args.flatMap((arg, index) =>
    parameterOf(spec, index) === 'fixed' && arg.op === 'value' ? arg.text : [],
  );
  const node = nodes[spec.takes.indexOf('fixed')];
  try {
    spec.prepare?.(...fixed);
  } catch (error) {
    if (error instanceof FormatFault) throw resolver.error(node.at, error.message, error.hint);
    throw error instanceof PatternFault && 'text' in node
      ? resolver.error(placeIn(node, error.at), error.message)
      : error;
  }
  const date = args[spec.takes.indexOf('date')];
  const type = typeof spec.gives === 'function' ? spec.gives(fixed, date?.type === 'datetime') : spec.gives;
  const call: Expression = { op: 'call', type, name, args };
  if (depthOf(call) > DEEPEST)
    throw resolver.error(at, 'operations are nested more than 1,000 deep, which is the limit');
  return call;
}

/** The type that some operands share. Text in quotes, and a column without values, take that of the others. */
function commonType(resolver: Resolving, operands: readonly Expression[]): ValueType {
  const isOpen = (arg: Expression): boolean =>
    arg.type === 'null' || (arg.op === 'value' && arg.type === 'text') || !!resolver.meaningOf(arg)?.isBlank;
  const types = operands.filter((arg) => !isOpen(arg)).map(({ type }) => type);
  if (types.length === 0) return operands.every(({ type }) => type === 'null') ? 'null' : 'text';
  const order = orderOf(types[0]);
  const fits = (arg: Expression): boolean =>
    arg.op === 'value' && arg.type === 'text'
      ? arg.text === '' || (order !== 'number' && !!literalOf(arg.text, order))
      : isOpen(arg) || orderOf(arg.type) === order;
  return !operands.every(fits) ? 'text' : types.includes('datetime') ? 'datetime' : types[0];
}

/** An expression that gives one of its operands as it is. */
export function resolveChoice(
  resolver: Resolving,
  op: 'case' | 'coalesce' | 'nullif' | 'least' | 'greatest',
  args: Expression[],
): Expression {
  const type = commonType(resolver, choicesOf({ op, type: 'null', args, order: 'text' }) ?? []);
  if (op === 'case' || op === 'coalesce') return { op, type, args };
  const hasNumber = args.some((arg) => arg.type === 'number' && (op !== 'nullif' || arg === args[1]));
  const order = hasNumber ? 'number' : orderOf(commonType(resolver, args));
  for (const arg of order === 'moment' ? args : []) checkDates(resolver, arg);
  return { op, type: op === 'nullif' || !hasNumber ? type : 'number', args, order };
}

export function resolveCall(resolver: Resolving, name: string, at: number, nodes: readonly Node[]): Expression {
  const spec = functionNamed(name);
  if (!spec) throw unknownFunction(resolver, name, at);
  const [fewest, most] = [spec.fewest ?? spec.takes.length, spec.isVariadic ? Infinity : spec.takes.length];
  if (nodes.length < fewest || nodes.length > most) {
    const count =
      fewest < most ? `${fewest} or ${most === Infinity ? 'more' : most} arguments` : plural(most, 'argument');
    throw resolver.error(at, `${name} takes ${count}, not ${nodes.length}`, spec.help?.[0]);
  }
  const args = nodes.map((node) => resolver.resolve(node));
  const chooses = name === 'coalesce' || name === 'nullif' || name === 'least' || name === 'greatest';
  return chooses ? resolveChoice(resolver, name, args) : callOf(resolver, name, at, args, nodes);
}
