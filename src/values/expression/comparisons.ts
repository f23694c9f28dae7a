// Settles how the two sides of a comparison are compared, and what a literal or a bare word on its right stands for.
import { option } from '../../base/mention.js';
import { JSON_NUMBER, quoted } from '../../base/text.js';
import { type Meaning, spellingsOf, unreadDates } from '../meaning.js';
import { isTextType, type ValueFormat } from '../parsers/field.js';
import { createValueParser } from '../parsers/parser.js';
import { isArithmetic } from './arithmetic.js';
import { checkDates, type Leaf, literalOf, type Resolving, value } from './resolving.js';
import { type Comparing, type Expression, type Node, Outcome, orderOf, UNEQUAL } from './tree.js';

/** `left` is set if that side is to be read otherwise than its column says. */
type Side = Comparing & { left?: Expression; right: Expression };

/** The same comparison with its sides swapped. */
const mirrored = (accepts: number): number =>
  (accepts & ~(Outcome.Less | Outcome.Greater)) | ((accepts & Outcome.Less) << 2) | ((accepts & Outcome.Greater) >> 2);

const asText = (text: string): Side => ({ order: 'text', isEmptyText: true, right: value('text', text) });
const ISO_START = /^\d{4}(?:-\d\d?){0,2}(?:[T ]|$)/;
const LOCAL_DATE = /^\d{1,4}([/.])\w+\1\d|^\d\d?([- ])\w+\2\d/;
/** Postcodes, telephone numbers and the like, which nobody means as arithmetic. */
const CODE = /\d{3}-\d{3}|-.*-|(?<![\d.])0\d/;

/** The meaning of the first column of dates in an expression. */
function datesIn(resolver: Resolving, expression: Expression): Meaning | undefined {
  const own = resolver.meaningOf(expression);
  return own?.order === 'moment' ? own : expression.args.map((arg) => datesIn(resolver, arg)).find(Boolean);
}

/** The comparisons of one left side. */
class Comparison {
  private readonly meaning: Meaning | undefined;
  /** If the left side is a date: the column in whose spelling a literal may be. */
  private readonly dates: Meaning | undefined;
  private readonly isEquality: boolean;

  constructor(
    private readonly resolver: Resolving,
    private readonly left: Expression,
    accepts: number,
  ) {
    this.meaning = resolver.meaningOf(left);
    this.dates = orderOf(left.type) === 'moment' ? datesIn(resolver, left) : undefined;
    this.isEquality = accepts === Outcome.Equal || accepts === UNEQUAL;
  }

  /** `isLoose` lets a bare word name a column in another letter case. */
  side(node: Node, isLoose: boolean): Side {
    const { resolver, left, isEquality } = this;
    if (node.type === 'text') return this.literal(node) ?? this.quotedText(node.text);
    if (node.type !== 'word' || resolver.find(node, isLoose) !== undefined) return this.operand(resolver.resolve(node));
    if (resolver.isStrict) {
      const right = resolver.resolve(node);
      return (
        (right.op === 'value' && right.type === 'number' && this.literal({ ...node, text: right.text })) ||
        this.operand(right)
      );
    }
    const isText = left.type === 'text' && !this.meaning?.isBlank;
    const mayBeCode = left.type !== 'number' || (isEquality && (!!this.meaning?.isSpoilt || CODE.test(node.text)));
    const isToday = /^current_date$/i.test(node.text) && !(isText && isEquality);
    const computes = !isText && isArithmetic(resolver, node, mayBeCode);
    return isToday || computes ? this.operand(resolver.resolve(node)) : (this.literal(node) ?? this.bareText(node));
  }

  /** Undefined if the literal is no value of the left side's type. */
  private literal(leaf: Leaf): Side | undefined {
    const { left, meaning, isEquality } = this;
    const { type, text } = leaf;
    const declared = meaning?.declared;
    if (text === '' || declared?.type === 'string') return asText(text);
    if (declared && !isTextType(declared)) return this.declaredLiteral(leaf, meaning, declared);
    const order = orderOf(left.type);
    if (type === 'word' && JSON_NUMBER.test(text)) {
      return {
        order: 'number',
        isBareOnly: !!meaning && order !== 'number' && !meaning.isBlank,
        right: value('number', text),
      };
    }
    // A column that has shown no value so far is taken for dates if it is ordered against one.
    const date = meaning?.isBlank && !isEquality && literalOf(text, 'moment');
    if (date) return { order: 'moment', right: date };
    // Against a column of numbers, `'4'` is text, and so is the postcode in `zip = 00420`.
    if (order === 'text' || (order === 'number' && meaning && (type === 'text' || isEquality))) return undefined;
    const right = literalOf(text, order, this.dates);
    if (right || !isEquality) checkDates(this.resolver, left);
    return right && { order, right, isEmptyText: isEquality && order !== 'number', isMisfitText: order === 'boolean' };
  }

  /** A value may be written in ISO 8601 or JSON's way, or as the column's cells are. A day stands for its midnight. */
  private declaredLiteral({ text, at }: Leaf, { name, order }: Meaning, format: ValueFormat): Side {
    const { type } = format;
    const written = [{ type }, format]
      .map((each) => createValueParser(each).parse(text))
      .find((each) => each && !each.isGuess);
    const right = order === 'text' ? undefined : literalOf(written?.text ?? text, order);
    if (right) return { order, right };
    if (written) return { order: 'text', format, right: value('text', written.text) };
    const message = `${quoted(text)} is not ${createValueParser({ type }).expected}`;
    throw this.resolver.error(at, message, `column ${quoted(name)} has the type ${type}`);
  }

  private quotedText(text: string): Side {
    const { meaning, dates, isEquality } = this;
    const isLocal = meaning && spellingsOf(meaning).some(({ day }) => day);
    if (dates && (isLocal ? !isEquality || /\d/.test(text) : LOCAL_DATE.test(text) && !dates.ambiguousDate)) {
      const message = `${quoted(text)} is no date in ISO 8601 or as column ${quoted(dates.name)} spells them, so it is compared as text`;
      this.resolver.notice(message, "write a whole date, as in '2031-02-01', or compare year(…) with a number");
    } else if (meaning?.unreadDate !== undefined && /\d/.test(text) && (!isEquality || ISO_START.test(text)))
      this.resolver.notice(...unreadDates(meaning));
    return asText(text);
  }

  /** A bare word that is no column, value or arithmetic. It is text, but against numbers or dates it is likely a mistake. */
  private bareText(word: Leaf): Side {
    const { resolver, left, meaning, isEquality } = this;
    const { text } = word;
    const hasValues = left.type !== 'text' && left.type !== 'boolean';
    const isPrefix = orderOf(left.type) === 'moment' && ISO_START.test(text);
    // The column's cells may be written just so: as a postcode, a telephone number, or a date that shows no day.
    const isSpeltSo =
      isEquality && (/^(?:0\d+|\+\d{7,})$/.test(text) || (!!meaning?.ambiguousDate && /^\d/.test(text)));
    if (hasValues && !isEquality && !isPrefix) {
      if (orderOf(left.type) === 'moment' && LOCAL_DATE.test(text))
        throw resolver.error(word.at, `${text} is no date here`, "write it in ISO 8601, as in '2031-02-01'");
      // If it is arithmetic with a misspelt name, this says which.
      if (/[-+*/%]/.test(text)) resolver.resolve(word);
      const number = /^\d[\d_]*$/.test(text) ? `write the number as ${text.replaceAll('_', '')}; ` : '';
      throw resolver.unknown(word, number);
    }
    const number = /^(?:\+\d+\.?\d*|[-+]?\.\d+|-?\d+\.)$/.test(text) ? Number(text) : undefined;
    const meant = /^null$/i.test(text)
      ? 'is null tests for an empty cell'
      : number !== undefined && `${number} is the number`;
    if (isPrefix || isSpeltSo || (!meant && !hasValues)) return this.quotedText(text);
    const file =
      /\.(?:csv|tsv|txt)$/i.test(text) &&
      `${option('join')} with ${option('joinType', 'semi')} or anti looks values up in a file`;
    const hint =
      meant || file || (resolver.unknown(word) as { hint?: string }).hint?.replace(/;? ?the table has .*/s, '');
    resolver.notice(`${text} is compared as text`, `${hint ? `${hint}, and ` : ''}'${text}' confirms the text`);
    return asText(text);
  }

  /** The right side is a column, or is computed. */
  private operand(right: Expression): Side {
    const { resolver, left, isEquality } = this;
    const meanings = [this.meaning, resolver.meaningOf(right)];
    const formats = meanings.flatMap((meaning) =>
      meaning?.declared && meaning.declared.type !== 'any' ? meaning.declared : [],
    );
    if (formats.some(({ type }) => type === 'string')) return { order: 'text', right };
    // A column that shows no type of its own takes the declared one of the column that it is compared with.
    const lender = formats.length === 1 ? meanings.find((meaning) => meaning?.declared === formats[0]) : undefined;
    const borrower = meanings.findIndex(
      (meaning) => meaning && !meaning.declared && (meaning.order === 'text' || meaning.ambiguousDate),
    );
    if (lender && borrower >= 0) {
      const lent = resolver.readAs(borrower === 0 ? left : right, lender);
      return {
        order: lender.order,
        format: lender.order === 'text' ? formats[0] : undefined,
        right,
        [borrower === 0 ? 'left' : 'right']: lent,
      };
    }
    const isDeclaredAlike = formats.length === 2 && formats[0].type === formats[1].type;
    if (isDeclaredAlike && left.type === 'text') return { order: 'text', format: formats[0], right };
    const shown = [left, right].map(({ type }, side) =>
      type === 'null' || meanings[side]?.isBlank ? undefined : orderOf(type),
    );
    // Against a column of another type, dates that do not show their day are compared as they are written.
    const isAsWritten = (side: number): boolean =>
      !!meanings[side]?.ambiguousDate &&
      !!meanings[1 - side] &&
      (shown[1 - side] ?? (isEquality || 'moment')) !== 'moment';
    const orders = shown.map((order, side) => (isAsWritten(side) ? 'text' : order));
    const order = orders.find((each) => each && each !== 'text');
    const areColumns = meanings.every((meaning) => meaning !== undefined);
    if (!order)
      return areColumns
        ? { order: 'number', isMisfitText: true, isBareOnly: orders.includes('text'), right }
        : { order: 'text', right };
    const isAlike = orders.every((each) => (each ?? order) === order);
    if (!isAlike && !areColumns && !orders.includes('text')) {
      throw resolver.error(0, `the two sides of a comparison are of unlike types: ${left.type} and ${right.type}`);
    }
    // Two dates that do not show which number is the day are equal if their texts are.
    if (isEquality && meanings.every((meaning) => meaning?.ambiguousDate)) return { order: 'text', right };
    for (const side of order === 'moment' ? [left, right] : []) checkDates(resolver, side);
    const isMisfitText = areColumns && formats.length === 0 && (isEquality || !isAlike);
    return { order, isMisfitText, isBareOnly: areColumns && !isAlike && formats.length === 0, right };
  }
}

export function resolveComparison(
  resolver: Resolving,
  accepts: number,
  [first, ...others]: readonly Node[],
): Expression {
  const isLiteral = (node: Node): boolean =>
    node.type === 'text' ||
    (node.type === 'word' &&
      resolver.find(node) === undefined &&
      (JSON_NUMBER.test(node.text) || ISO_START.test(node.text)));
  const join = (args: Expression[]): Expression =>
    args.length === 1 ? args[0] : { op: accepts === UNEQUAL ? 'and' : 'or', type: 'boolean', args };
  if (isLiteral(first) && !others.some(isLiteral)) {
    return join(others.map((node) => resolveComparison(resolver, mirrored(accepts), [node, first])));
  }
  const left = resolver.subject(first);
  const comparison = new Comparison(resolver, left, accepts);
  // Whoever writes the left name in another letter case will write the right one so too.
  const isLoose =
    resolver.isStrict ||
    (first.type === 'word' || first.type === 'name'
      ? resolver.find(first, false) === undefined && first.text[0] !== '@'
      : true);
  const tests = new Map<string | number, Expression>();
  for (const node of others) {
    const { left: own = left, right, ...comparing } = comparison.side(node, isLoose);
    // A list is searched by halves, which needs an order that not every declared type has.
    const key =
      right.op === 'value' && right.type !== 'null' && !comparing.format ? JSON.stringify(comparing) : tests.size;
    if (!tests.get(key)?.args.push(right))
      tests.set(key, { op: 'compare', type: 'boolean', accepts, ...comparing, args: [own, right] });
  }
  // Text comes first, so that `in ('n/a', 5)` does not ask whether `n/a` is a number.
  const isText = (test: Expression): number => Number(test.op === 'compare' && test.order === 'text');
  return join([...tests.values()].sort((a, b) => isText(b) - isText(a)));
}
