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

/** The delimiters and line ends inside quotes. */
export const HIDDEN_BITS: usize = BREAK_BITS + MASK_SIZE;

/** Tables that the owner fills: each byte's class, the delimiter, and as patterns a line end, the header's start and some labels. */
export const CLASSES: usize = HIDDEN_BITS + MASK_SIZE;
export const DELIMITER: usize = CLASSES + 256;
export const NEWLINE: usize = DELIMITER + 64;
export const HEADER: usize = NEWLINE + 64;
export const LABELS: usize = HEADER + 64;

/** For each mask of eight bytes, the places of those that it does not mark. */
export const UNMARKED: usize = LABELS + SLACK;

/** The address of each separator of a stretch, after that of the byte before the stretch. */
export const SEPARATORS: usize = UNMARKED + 8 * 256;

/**
 * Cells that every row has are fields in the input's dialect. Each has a pair of entries past the separators, at this
 * offset or later, and its text after those.
 */
export const CONSTANT_ENTRIES: usize = 4 * WINDOW_SIZE + SLACK;
export const CONSTANTS_SIZE: usize = 64 * 1024;

/**
 * The batch: values, the cells' offsets, and the rows' starts and ends, with room for this many bytes, cells and rows.
 * Untouched pages cost no memory, but V8 counts them, and a large count sets off its collector.
 */
export const CAPACITY: usize = WINDOW_SIZE + WINDOW_SIZE / 4;
export const MOST_ROWS: usize = WINDOW_SIZE / 8;
export const VALUES: usize = SEPARATORS + CONSTANT_ENTRIES + CONSTANTS_SIZE + SLACK;
export const OFFSETS: usize = VALUES + CAPACITY + SLACK;
export const SPANS: usize = OFFSETS + 4 * CAPACITY + SLACK;

/** A batch of lines has no cells, so it takes the room of their offsets. That holds each byte of `CAPACITY` twice. */
export const LINES: usize = OFFSETS + 64;

/** Only loose rows have these: each row's width, each cell's quoting, and each row's first entry among the separators. */
export const WIDTHS: usize = SPANS + 8 * MOST_ROWS + SLACK;
export const QUOTED: usize = WIDTHS + 4 * MOST_ROWS + SLACK;
export const ROW_ENTRIES: usize = QUOTED + CAPACITY + SLACK;

/** The chosen columns, each as four times its position or as a constant's entry. The owner reserves the room for them. */
export const COLUMNS: usize = ROW_ENTRIES + 4 * MOST_ROWS + SLACK;
