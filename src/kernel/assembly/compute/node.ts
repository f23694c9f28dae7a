// How an expression is laid out in the kernel's memory. Both sides import this.

export enum Op {
  And,
  Or,
  Not,
  Number,
  Moment,
  Boolean,
  Text,
  Null,
  /** A comparison of two cells. */
  Pair,
  /** A comparison whose truths have been computed for all the rows. */
  Given,
  /** A test that only plain code knows. */
  Other,
}

/** The 32-bit words of a node. */
export enum NodeWord {
  Op,
  /** The address of the next part of the same `And` or `Or`; 0 for the last. */
  Next,
  /** The address of the first part, the first value, or the first truth. Of a `Pair`: the other cell's position. */
  First,
  /** The number of values. A text is its address and its length, and any other is a double.
   * Of a `Pair`: how it compares, as `Moment`, as `Text`, or as `Number` for text unless both cells are numbers. */
  Count,
  /** The column's position in a row. */
  Place,
  /** The outcomes that make a comparison true: 1 for less, 2 for equal and 4 for greater. */
  Accepts,
  /** The truth for an empty cell. */
  IfEmpty,
  /** The byte of the decimal mark, and whether three digits after it may as well be thousands. */
  Mark,
  DoubtsGroups,
  Size,
}

/** False, unknown and true are 0, 1 and 2. This stands for a row that plain code must judge. */
export const UNDECIDED = 3;

/** What is done to vectors of decimals: up to `Remainder` to two of them, and from `Negate` on to one. */
export enum Operation {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Negate,
  Absolute,
  Round,
  Floor,
  Ceiling,
}

/** The scales that stand for no number. */
export enum Scale {
  Null = 30,
  Undecided = 31,
}

/** The 32-bit words of a part of a text. */
export enum PartWord {
  /** Of a literal; 0 for a cell. */
  Address,
  Length,
  /** A cell's position in its row. */
  Place,
  /** `A` if capitals become small, `a` for the other way, and 0 if the case stays. */
  FirstLetter,
  Size,
}

/** In place of a decimal mark's byte, where only integers are to be read. */
export const NO_MARK = 0x100;
