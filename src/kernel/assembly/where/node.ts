// How a condition is laid out in the kernel's memory. Both sides import this.

export enum Op {
  And,
  Or,
  Not,
  Null,
  Text,
  Number,
  /** A test that only plain code knows. */
  Other,
}

/** The 32-bit words of a node. */
export enum NodeWord {
  Op,
  /** The address of the next part of the same `And` or `Or`; 0 for the last. */
  Next,
  /** The address of the first part, or of the first value. */
  First,
  /** The number of values. A number is a double, and a text is its address and its length. */
  Count,
  /** The column's position in a row. */
  Place,
  /** The outcomes that make a comparison true: 1 for less, 2 for equal and 4 for greater. */
  Accepts,
  Size,
}

/** False, unknown and true are 0, 1 and 2. This stands for a row that plain code must judge. */
export const UNDECIDED = 3;
