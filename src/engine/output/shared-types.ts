// An output's types are chosen once, however many pieces it has. Each piece gets a `shared` function, through which
// its writer sees the first rows of the whole output in place of the piece's own.
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import { type Column, project } from '../../base/table/project.js';
import type { Table, TableShape } from '../../base/table/table.js';
import { type MarkedType, originOf } from '../../values/marks.js';
import { unite } from '../plan/union.js';
import { withRows } from './row-spool.js';

export type Shared = NonNullable<Table['shared']>;

/** A table's first rows. */
export interface Sampled {
  shape: TableShape;
  sample: readonly Batch[];
}

async function* replay(batches: readonly Batch[]): AsyncGenerator<Batch> {
  yield* batches;
}

/** For pieces that all have the columns of `shape`. Each of the `parts` says where its rows have those columns. */
export function sharedBy(
  shape: TableShape,
  parts: readonly (Sampled & { columns: readonly Column[] })[],
  options: Options,
): Shared {
  const whole = withRows(shape, async function* () {
    for (const { shape: own, sample, columns } of parts) {
      yield* project(replay(sample), columns, shape.ragged ? own.header.length : undefined);
    }
  });
  const chosen = new Map<string, Promise<unknown[]>>();
  return <T>(purpose: string, choose: (whole: Table, options: Options) => Promise<T[]>) => {
    if (!chosen.has(purpose)) chosen.set(purpose, choose(whole, { ...options, sample: Infinity }));
    return chosen.get(purpose) as Promise<T[]>;
  };
}

/** The type that several inputs agree on for a column, and otherwise one that its cells will settle. */
function commonType(holders: readonly [shape: TableShape, column: number][]): MarkedType {
  const [first, ...others] = holders.map(([{ types }, column]) => types?.[column]);
  if (first && others.every((type) => JSON.stringify(type) === JSON.stringify(first))) return first;
  const isText = holders.some(([shape, column]) => originOf(shape, column) === 'text');
  return isText ? { type: 'string', origin: 'text', isOpen: true } : { type: 'any', isOpen: true };
}

/** The `shared` of each of some inputs that are parts of one table. Their columns are matched by name. */
function shareAmong(members: readonly Sampled[], options: Options): Shared[] {
  // The pieces have their last names already, and a keyed format keeps the repeated ones apart.
  const { table, sources } = unite(
    members.map(({ shape }) => shape),
    { to: 'json' },
  );
  const types = table.header.map((_, column) =>
    commonType(
      members.flatMap(({ shape }, at): [TableShape, number][] => {
        const own = Number(sources[at][column]);
        return own < 0 ? [] : [[shape, own]];
      }),
    ),
  );
  const shared = sharedBy(
    { ...table, types },
    members.map((member, at) => ({ ...member, columns: sources[at] })),
    options,
  );
  const positions = new Map(table.header.map((name, column) => [name, column]));
  return members.map(({ shape }) => async (purpose, choose) => {
    const all = await shared(purpose, choose);
    return all && uniqueNames(shape.header).map((name) => all[positions.get(name) as number]);
  });
}

/**
 * The `shared` of each input that is a piece on its own. Inputs that have half of their columns in common are taken for
 * parts of one table. The others get none, so that the `id` of one table does not change the type of another's.
 */
export function shareByName(inputs: readonly Sampled[], options: Options): (Shared | undefined)[] {
  const tables: { names: Set<string>; members: number[] }[] = [];
  for (const [at, { shape }] of inputs.entries()) {
    const own = uniqueNames(shape.header);
    const isKin = ({ names }: { names: Set<string> }): boolean =>
      2 * own.filter((name) => names.has(name)).length >= Math.max(Math.min(own.length, names.size), 1);
    if (!tables.find(isKin)?.members.push(at)) tables.push({ names: new Set(own), members: [at] });
  }
  const result = new Array<Shared | undefined>(inputs.length);
  for (const { members } of tables.filter(({ members }) => members.length > 1)) {
    const shares = shareAmong(
      members.map((at) => inputs[at]),
      options,
    );
    for (const [index, at] of members.entries()) result[at] = shares[index];
  }
  return result;
}
