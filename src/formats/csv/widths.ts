// What `--fields` says about the widths of rows.
import { option } from '../../base/mention.js';
import type { InputOptions } from '../../base/options.js';

/** Whether rows keep their own width. */
export function isRagged({ fields }: InputOptions): boolean {
  return fields !== undefined && typeof fields !== 'number';
}

/** The widths that `--fields` allows, with the words for them in a message. */
export function declaredWidths({ fields }: InputOptions): { min: number; max: number; expected: string } | undefined {
  if (fields === undefined) return undefined;
  if (fields === 'any') return { min: 0, max: Infinity, expected: '' };
  if (typeof fields === 'number')
    return { min: fields, max: fields, expected: `${option('fields')} asks for ${fields}` };
  return { ...fields, expected: `${option('fields')} asks for ${fields.min} to ${fields.max}` };
}
