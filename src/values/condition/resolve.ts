// The resolver for columns of any type.
import { provideDeclaredTypes } from './evaluate.js';
import { resolveConditions as resolveUntyped } from './resolver.js';

export type { ColumnValues, ResolvedCondition } from './resolver.js';

export const resolveConditions: typeof resolveUntyped = (...given) => {
  provideDeclaredTypes();
  return resolveUntyped(...given);
};
