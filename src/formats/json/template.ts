import type { RowFormat } from './plain-writer.js';
import type { Member } from './shape.js';

/** A row's text with holes for its values. */
export interface RowTemplate {
  /** In the order of writing: each column, and the text that stands before its value. */
  slots: { column: number; label: string }[];
  end: string;
}

/** Where empty cells are left out, every label starts with a comma: the writer makes the first one a brace. */
export function rowTemplate({ members, width, omitEmpty, before, after }: RowFormat): RowTemplate | undefined {
  if (width === 0 || (omitEmpty && members?.some(({ value }) => typeof value !== 'number'))) return undefined;
  if (!members) {
    const slots = Array.from({ length: width }, (_, column) => ({ column, label: column === 0 ? `${before}[` : ',' }));
    return { slots, end: `]${after}` };
  }
  const slots: RowTemplate['slots'] = [];
  let text = omitEmpty ? '' : before;
  const addObject = (object: readonly Member[]): void => {
    for (const [position, { key, value }] of object.entries()) {
      text += `${position === 0 && !omitEmpty ? '{' : ','}${JSON.stringify(key)}:`;
      if (typeof value === 'number') {
        slots.push({ column: value, label: text });
        text = '';
      } else addObject(value);
    }
    text += '}';
  };
  addObject(members);
  return { slots, end: text + after };
}
