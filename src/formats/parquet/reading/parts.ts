import type { LeafReader } from './leaf.js';
import type { Field } from './schema.js';

/** A part of a nested value: the stored columns under it, and how to turn their next slots into JSON. */
export interface Part<Result = string> {
  leaves: LeafReader[];
  read(): Result;
}

/** The index of a column's next slot. */
export function nextSlot(leaf: LeafReader): number {
  if (leaf.position === leaf.length) leaf.refill(Infinity);
  return leaf.position;
}

/** Uses up a column's next slot, and returns its index in the column's `texts`, or -1 for null. */
export function takeId(leaf: LeafReader): number {
  const id = leaf.ids[nextSlot(leaf)];
  leaf.position++;
  return id;
}

/** Whether the next slots stop short of `field`, which is then null or empty. If so, they are used up. */
export function skipsAbsent(field: Field, leaves: readonly LeafReader[]): boolean {
  if (leaves[0].definitions[nextSlot(leaves[0])] >= field.definition) return false;
  for (const leaf of leaves) leaf.position = nextSlot(leaf) + 1;
  return true;
}

/** A part that gives undefined where `field` is null. */
export function optional(field: Field, { leaves, read }: Part<string | undefined>): Part<string | undefined> {
  return { leaves, read: () => (skipsAbsent(field, leaves) ? undefined : read()) };
}

export function orNull({ leaves, read }: Part<string | undefined>): Part {
  return { leaves, read: () => read() ?? 'null' };
}
