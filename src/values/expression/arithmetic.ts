// Finds the operators inside words, and gives arithmetic its shape. A word that is a column's name is that column, so
// `unit-price*2` is a product if the table has `unit-price`, and else a difference.
import { JSON_NUMBER } from '../../base/text.js';
import { callOf } from './calls.js';
import { type Leaf, literalOf, type Resolving } from './resolving.js';
import { type Expression, type Node, orderOf } from './tree.js';

/** The most operators in a row, which bounds the depth of the tree. */
const MOST_OPERATORS = 1000;
/** The most operators that a column's name may hold, and still be found inside a longer word. */
const MOST_JOINED = 8;

const OPERATOR = /^[-+*/%]$/;
const DATE = /^\d{4}-\d\d-\d\d/;

type Piece = Node | { type: 'operator'; text: string; at: number };

/** Splits words at their operators, but keeps the longest run of parts that is a column's name, a number or a date. */
function piecesOf(resolver: Resolving, nodes: readonly Node[]): Piece[] {
  const pieces: Piece[] = [];
  for (const node of nodes) {
    if (node.type !== 'word') pieces.push(node);
    const parts = node.type === 'word' ? node.text.split(/([-+*/%])/).filter((part) => part !== '') : [];
    for (let { at } = node, first = 0, count = 1; first < parts.length; first += count) {
      const joined = (): Leaf => ({
        type: 'word',
        text: parts.slice(first, first + count).join(''),
        at,
        args: [],
        isPiece: true,
      });
      const isWhole = (word: Leaf): boolean =>
        resolver.find(word) !== undefined ||
        (/^\d/.test(word.text) && JSON_NUMBER.test(word.text)) ||
        (count === 5 && DATE.test(word.text));
      const followsOperand = pieces.length > 0 && pieces[pieces.length - 1].type !== 'operator';
      count = followsOperand ? 1 : Math.min(parts.length - first, 2 * MOST_JOINED + 1);
      while (count > 1 && !isWhole(joined())) count--;
      const word = joined();
      const isOperator = OPERATOR.test(word.text) && (followsOperand || resolver.find(word) === undefined);
      pieces.push(isOperator ? { type: 'operator', text: word.text, at } : word);
      at += word.text.length;
    }
  }
  return pieces;
}

/**
 * Whether a bare word is arithmetic: it names only columns of numbers or dates. With `needsColumn`, it must name one or
 * multiply, since `12345-6789` and `1/2` are as likely codes.
 */
export function isArithmetic(resolver: Resolving, word: Leaf, needsColumn: boolean): boolean {
  // The shape has the operators, `c` for a column or a date, `n` for a number, and `?` for anything else.
  function letterOf(piece: Piece): string {
    if (piece.type !== 'word') return piece.type === 'operator' ? piece.text : '?';
    const position = resolver.find(piece);
    if (position !== undefined) {
      const { order, isBlank } = resolver.scope.meaningOf(position);
      return order === 'number' || order === 'moment' || isBlank ? 'c' : '?';
    }
    if (/^current_date$/i.test(piece.text) || DATE.test(piece.text)) return 'c';
    return /^[\d.]+(?:e-?\d+)?$/.test(piece.text) && literalOf(piece.text, 'number') ? 'n' : '?';
  }
  const shape = piecesOf(resolver, [word]).map(letterOf).join('');
  return /^-c$|^-?[cn](?:[-+*/%]-?[cn])+$/.test(shape) && (!needsColumn || /[c*]/.test(shape));
}

function operation(resolver: Resolving, { text, at }: { text: string; at: number }, args: Expression[]): Expression {
  const isDate = (arg: Expression): boolean =>
    orderOf(arg.type) === 'moment' || (arg.op === 'value' && arg.type === 'text' && DATE.test(arg.text));
  const [left, right] = args.map(isDate);
  if (text === '-' && left && right) {
    if (args.every(({ type }) => type !== 'datetime')) return callOf(resolver, 'date-date', at, args);
    throw resolver.error(
      at,
      'these dates have times, so their difference needs a unit',
      "write date_diff('day', earlier, later), or another unit",
    );
  }
  if ((text === '+' || text === '-') && left) return callOf(resolver, `date${text}`, at, args);
  return text === '+' && right ? callOf(resolver, 'date+', at, args.toReversed()) : callOf(resolver, text, at, args);
}

/** `nodes` are those of an `arithmetic` node, or one word. */
export function resolveArithmetic(resolver: Resolving, nodes: readonly Node[]): Expression {
  const pieces = piecesOf(resolver, nodes);
  const last = pieces[pieces.length - 1];
  if (pieces.length > 2 * MOST_OPERATORS) {
    throw resolver.error(last.at, 'the expression has more than 1,000 operators in a row, which is the limit');
  }
  // A lone word such as `unit-prize`, of which no part is a column, is more likely one misspelt name than arithmetic.
  const [word] = nodes;
  const words = pieces.filter((piece): piece is Leaf => piece.type === 'word');
  const hasNames = words.some(({ text }) => /^(?!current_date$)\p{L}/iu.test(text));
  const isOneName = nodes.length === 1 && word.type === 'word' && hasNames && !/[*+]|\/\d/.test(word.text);
  if (isOneName && words.every((piece) => resolver.find(piece) === undefined)) throw resolver.unknown(word);
  let position = 0;
  const take = (operators: string): { text: string; at: number } | undefined => {
    const piece = pieces[position];
    return piece?.type === 'operator' && operators.includes(piece.text)
      ? (pieces[position++] as typeof piece)
      : undefined;
  };
  function factor(): Expression {
    const sign = take('+-');
    if (sign) return callOf(resolver, sign.text === '-' ? 'negate' : 'plus', sign.at, [factor()]);
    const piece = pieces[position++];
    if (piece && piece.type !== 'operator') return resolver.resolve(piece);
    const hint = piece?.text === '*' ? 'there are no powers; the operators are + - * / % and ||' : undefined;
    throw resolver.error(piece?.at ?? last.at + 1, 'expected a value or a column', hint);
  }
  function series(operators: string, operand: () => Expression): Expression {
    let left = operand();
    for (let operator = take(operators); operator; operator = take(operators))
      left = operation(resolver, operator, [left, operand()]);
    return left;
  }
  const sum = series('+-', () => series('*/%', factor));
  if (position < pieces.length) throw resolver.error(pieces[position].at, 'expected an operator');
  return sum;
}
