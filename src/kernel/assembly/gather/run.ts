// How a run of neighbouring columns is laid out in the kernel's memory. Both sides import this.

/** The 32-bit words of a run. Each address is 0 if there is no such thing. */
export enum RunWord {
  /** The address that the batch's offsets count from. */
  Values,
  /** The addresses of the offset and the kind of the run's first cell in the batch's first row. */
  Offsets,
  Kinds,
  /** The address of the batch's row for each row of the result. */
  Rows,
  /** The cells in a row of the batch, and in the run. */
  Width,
  Count,
  Size,
}
