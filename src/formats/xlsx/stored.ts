/** A cell as the worksheet stores it. */
export interface StoredCell {
  /** From 0. */
  column: number;
  /** `n`umber, `s`hared string, `inlineStr`, a formula's `str`ing, `b`oolean, `e`rror or ISO `d`ate. */
  type: string;
  style: number;
  /** The content of its `v` or `is` element. */
  value: string;
  /** Whether it is a formula that was saved without its result. */
  lacksResult: boolean;
}

/** A row that has content. Cells with nothing but a style are left out, and so are rows of such cells. */
export interface StoredRow {
  /** From 1. */
  number: number;
  /** From left to right. */
  cells: StoredCell[];
}

export function rowWidth({ cells }: StoredRow): number {
  return cells[cells.length - 1].column + 1;
}

/** A cell from the pieces of its element. Undefined if it has nothing but a style. */
export function storedCell(
  column: number,
  type: string | undefined,
  style: string | undefined,
  value: string | undefined,
  hasFormula: boolean,
): StoredCell | undefined {
  if (value === undefined && !hasFormula) return undefined;
  const lacksResult = hasFormula && (value === undefined || (value === '' && type !== 'str'));
  return { column, type: type ?? 'n', style: style === undefined ? 0 : Number(style), value: value ?? '', lacksResult };
}

export function isShared({ type, value }: StoredCell): boolean {
  return type === 's' && value !== '';
}
