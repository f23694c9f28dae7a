import type { Nesting, Shape } from '../nesting.js';
import { columnTypeOf, type ParquetColumnType, type StoredType } from '../stored-type.js';
import { collectionOf, type Field, isLeaf, isRepeated, isVariant, type LeafField, listItem } from './schema.js';

const JSON_TEXT: StoredType = { name: 'json' };

function recastOf({
  element: { type, logical_type, converted_type },
  leaf: { stored },
}: LeafField): string | undefined {
  const mark = logical_type?.type ?? converted_type;
  if (stored.name === 'duration') return 'durations, which are written as text';
  if (stored.name === 'period') return 'periods, which are written as text, dates or timestamps';
  if (mark === 'ENUM') return 'an enum, which is written as text';
  if (mark === 'FLOAT16') return '16-bit floats, which are written in 32 bits';
  const isSpecial = stored.name === 'binary' && (mark || type === 'FIXED_LEN_BYTE_ARRAY');
  return isSpecial ? `${mark ?? 'fixed-length'} data, which is written as plain binary` : undefined;
}

/** The type of a column, which is null if the header has more names than the file has fields. */
export function typeOf(field: Field | undefined): ParquetColumnType {
  if (!field) return { type: 'string' };
  if (field.range) return columnTypeOf({ name: 'integer', bits: 64, signed: true });
  let recast: string | undefined;

  function present(part: Field): Shape {
    if (isVariant(part)) {
      recast = 'variants, which are written as JSON';
      return JSON_TEXT;
    }
    if (isLeaf(part)) {
      recast ??= recastOf(part);
      return columnTypeOf(part.leaf.stored).stored ?? { name: 'text' };
    }
    const [entry] = part.children;
    if (!collectionOf(part)) {
      return { name: 'struct', fields: part.children.map((child) => [child.element.name, member(child)]) };
    }
    if (collectionOf(part) === 'map')
      return { name: 'map', key: member(entry.children[0]), value: member(entry.children[1]) };
    return { name: 'list', item: listItem(part) === entry ? present(entry) : member(listItem(part)) };
  }
  const member = (part: Field): Shape => (isRepeated(part) ? { name: 'list', item: present(part) } : present(part));

  const nested: Nesting | undefined = field.structs && { structs: field.structs.map(({ name }) => name) };
  if (isLeaf(field) && !isRepeated(field))
    return { ...columnTypeOf(field.leaf.stored), recast: recastOf(field), nested };
  const shape = member(field);
  return shape === JSON_TEXT
    ? { type: 'json', stored: JSON_TEXT, recast, nested }
    : { type: 'json', recast, nested: { ...nested, shape } };
}
