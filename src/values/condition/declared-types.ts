import type { compareInstants } from '../dates/iso.js';
import type { DeclaredReader } from '../declared-reader.js';
import type { createValueParser } from '../parsers/parser.js';

interface DeclaredTypes {
  createValueParser: typeof createValueParser;
  DeclaredReader: typeof DeclaredReader;
  compareInstants: typeof compareInstants;
}

/**
 * The code that conditions need for columns with a `format`. It is large, and the library's `parse` has no such
 * columns, so it is put here by the entry points that do: resolve.ts, evaluate.ts and stages/where.ts.
 */
export const declaredTypes = {} as DeclaredTypes;
