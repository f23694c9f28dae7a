// A VARIANT column. A writer may "shred" it: values of the usual type go to `typed_value`, and only the others are
// encoded in `value` (VariantShredding.md in the Parquet format).
import { type GroupSource, LeafReader, tellEscaped } from './leaf.js';
import { optional, orNull, type Part, takeId } from './parts.js';
import { collectionOf, type Field, isLeaf } from './schema.js';
import { VariantPrinter } from './variant-value.js';

/** What the reader of nested values lends to a variant. */
export interface PartMaker {
  readonly source: GroupSource;
  spend(size: number): void;
  present(field: Field): Part;
  sequence(field: Field, item: Part, open: string, close: string): Part;
}

const childNamed = ({ children }: Field, name: string): Field | undefined =>
  children.find(({ element }) => element.name === name);

export function variantPart(variant: Field, maker: PartMaker): Part {
  const { source } = maker;
  const printer = new VariantPrinter(
    (size) => maker.spend(size),
    () => tellEscaped(source, variant),
  );

  function encoded(field: Field | undefined): Part<Buffer | undefined> {
    if (!field || !isLeaf(field)) return { leaves: [], read: () => undefined };
    // Text is the type whose bytes are left as they are.
    const leaf = new LeafReader({ ...field, leaf: { ...field.leaf, stored: { name: 'text' } } }, source);
    const read = (): Buffer | undefined => {
      const id = takeId(leaf);
      return id < 0 ? undefined : leaf.texts.bytes.subarray(leaf.texts.starts[id], leaf.texts.ends[id]);
    };
    return { leaves: [leaf], read };
  }

  function typed(field: Field): Part {
    if (isLeaf(field)) return maker.present(field);
    if (collectionOf(field) === 'list') {
      const [entry] = field.children;
      return maker.sequence(entry, orNull(shredded(entry.children[0] ?? entry)), '[', ']');
    }
    // An encoded object has its keys in this order too.
    const children = [...field.children].sort((a, b) => (a.element.name < b.element.name ? -1 : 1));
    const members = children.map(shredded);
    const keys = children.map(({ element }) => JSON.stringify(element.name));
    const pair = (member: Part<string | undefined>, index: number): string[] => {
      const value = member.read();
      return value === undefined ? [] : [`${keys[index]}:${value}`];
    };
    return { leaves: members.flatMap(({ leaves }) => leaves), read: () => `{${members.flatMap(pair).join(',')}}` };
  }

  /** Gives undefined for a key that its object lacks. */
  function shredded(group: Field): Part<string | undefined> {
    const rest = encoded(childNamed(group, 'value'));
    const field = childNamed(group, 'typed_value');
    const usual = field && optional(field, typed(field));
    const leaves = [...rest.leaves, ...(usual?.leaves ?? [])];
    if (leaves.length === 0) throw source.file.damaged('its footer', new Error('a variant has no values'));
    const read = (): string | undefined => {
      const [first, bytes] = [usual?.read(), rest.read()];
      if (!bytes) return first;
      try {
        return merge(first, printer.print(bytes));
      } catch (error) {
        throw leaves[0].damaged(error);
      }
    };
    return { leaves, read };
  }

  const [metadata, value] = [encoded(childNamed(variant, 'metadata')), shredded(variant)];
  const read = (): string => {
    printer.metadata = metadata.read() ?? Buffer.alloc(0);
    return value.read() ?? 'null';
  };
  return { leaves: [...metadata.leaves, ...value.leaves], read };
}

/** An object may have some of its keys shredded, and the others encoded. */
function merge(first: string | undefined, second: string): string {
  if (first === undefined) return second;
  if (first[0] !== '{' || second[0] !== '{') throw new Error('a variant has two values');
  return first.slice(0, -1) + (first === '{}' || second === '{}' ? '' : ',') + second.slice(1);
}
