import type { ColumnRule } from '../../../values/typer.js';
import { isScalar, type Nesting, type Shape } from '../nesting.js';
import type { ParquetColumnType } from '../stored-type.js';
import type { GroupCells } from './cells.js';
import { applyRule, type Chunk } from './chunk.js';
import type { ChunkMaker } from './chunk-maker.js';
import type { PageMaker } from './pages.js';
import { Unfit } from './plain.js';
import { shred } from './shredder.js';
import { ColumnSurvey } from './survey.js';

/** After this many rows, a column whose cells have nearly all been different stops looking for equal ones. */
const TRIAL_ROWS = 16 * 1024;
/** Such a column looks again after this many row groups. */
const RESTING_GROUPS = 4;

/** What is known so far of a column's type. The pieces of a split share it. */
export class Typing {
  readonly survey: ColumnSurvey;
  /** The list or map that a Parquet source stored it as, while every value fits that. */
  keptShape?: Shape;
  hasMisfit = false;
  /** Set if inference has left it as text, until its first values have shown whether that needs a notice. */
  unadvised?: { wasEmpty: boolean };

  /** `type` is from its source, or from a sample if `isInferred`. */
  constructor(
    readonly rule: ColumnRule,
    readonly type: ParquetColumnType | undefined,
    isInferred: boolean,
  ) {
    this.survey = new ColumnSurvey(type, isInferred);
    this.keptShape = (type?.nested as Nesting | undefined)?.shape;
  }

  /** The type that holds all its values so far. */
  get shape(): Shape {
    return this.keptShape ?? this.survey.verdict().stored;
  }
}

/** A column of one file. */
export class Column {
  private restLeft = 0;

  /** `path` has its names in the file, from the top down. */
  constructor(
    readonly position: number,
    readonly path: string[],
    readonly typing: Typing,
  ) {}

  /** Takes its cells out of a group, and surveys them. `misfit` is the row of its first cell that breaks its rule. */
  read(cells: GroupCells, maker: ChunkMaker, nameRow: (row: number) => string): { chunk: Chunk; misfit?: number } {
    const { typing } = this;
    const chunk = this.gather(cells, maker);
    if (typing.hasMisfit) return { chunk };
    maker.addShortcut?.(chunk, typing.rule, typing.type);
    const misfit = applyRule(chunk, typing.rule);
    typing.survey.add(chunk, nameRow);
    typing.hasMisfit = misfit !== undefined;
    return { chunk, misfit: misfit === undefined ? undefined : chunk.ids.indexOf(misfit) };
  }

  /** The pages of each of its stored columns, in the type that it has afterwards. */
  encode(chunk: Chunk, pages: PageMaker): ReturnType<PageMaker['prepare']>[] {
    const structs = this.path.length - 1;
    const { shape } = this.typing;
    if (isScalar(shape)) return [pages.prepare({ chunk, stored: shape, definition: structs + 1, repetition: 0 })];
    try {
      return shred(chunk, shape, structs).map((leaf) => pages.prepare(leaf));
    } catch (error) {
      if (!(error instanceof Unfit)) throw error;
      this.typing.keptShape = undefined;
      return this.encode(chunk, pages);
    }
  }

  private gather(cells: GroupCells, maker: ChunkMaker): Chunk {
    maker.begin(cells, this.position, this.typing.rule !== 'text');
    for (const end of [Math.min(TRIAL_ROWS, cells.rows), cells.rows]) {
      const entries = maker.addRows(end, this.restLeft === 0);
      if (this.restLeft === 0 && entries >= 0.9 * end) this.restLeft = RESTING_GROUPS;
    }
    this.restLeft = Math.max(this.restLeft - 1, 0);
    const chunk = maker.take();
    // A field that has left its struct has no place for that struct's nulls.
    const { ids } = chunk;
    for (let row = 0, least = -this.path.length; !chunk.isFull && row < ids.length; row++)
      ids[row] = Math.max(ids[row], least);
    return chunk;
  }
}
