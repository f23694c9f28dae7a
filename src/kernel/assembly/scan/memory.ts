// The fast parser's memory. The addresses are constants, which leaves the loops more registers.

/** The input, of the size in csv/window.ts. The compiler takes it that nothing lies at the lowest addresses. */
export const WINDOW: usize = 1024;
const WINDOW_SIZE: usize = 1024 * 1024;

/** Loops read and write whole vectors, so each region is followed by some slack. */
const SLACK: usize = 1024;

/** One bit for each byte of a stretch: its quotes, its delimiters and line ends, and its line ends alone. */
const MASK_SIZE: usize = WINDOW_SIZE / 8 + SLACK;
export const QUOTE_BITS: usize = WINDOW + WINDOW_SIZE + SLACK;
export const SEPARATOR_BITS: usize = QUOTE_BITS + MASK_SIZE;
export const BREAK_BITS: usize = SEPARATOR_BITS + MASK_SIZE;

/** The address of each separator of a stretch, after that of the byte before the stretch. */
export const SEPARATORS: usize = BREAK_BITS + MASK_SIZE;

/**
 * The batch: values, the cells' offsets, and the rows' starts and ends, with room for this many bytes, cells and rows.
 * Untouched pages cost no memory, but V8 counts them, and a large count sets off its collector.
 */
export const CAPACITY: usize = WINDOW_SIZE + WINDOW_SIZE / 4;
export const MOST_ROWS: usize = WINDOW_SIZE / 8;
export const VALUES: usize = SEPARATORS + 4 * WINDOW_SIZE + SLACK;
export const OFFSETS: usize = VALUES + CAPACITY + SLACK;
export const SPANS: usize = OFFSETS + 4 * CAPACITY + SLACK;

/** A batch of lines has no cells, so it takes the room of their offsets. That holds each byte of `CAPACITY` twice. */
export const LINES: usize = OFFSETS + 64;

/** The chosen columns, each as four times its position. The owner reserves the room for them. */
export const COLUMNS: usize = SPANS + 8 * MOST_ROWS + SLACK;
