// `--where`, for columns of any type.
import { provideDeclaredTypes } from '../values/condition/evaluate.js';
import { untypedWhere } from './where-untyped.js';

export const where: typeof untypedWhere = {
  plan(...given) {
    provideDeclaredTypes();
    return untypedWhere.plan(...given);
  },
  create(...given) {
    provideDeclaredTypes();
    return untypedWhere.create(...given);
  },
};
