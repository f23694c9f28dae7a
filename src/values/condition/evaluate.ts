// The evaluator for columns of any type.
import { compareInstants } from '../dates/iso.js';
import { DeclaredReader } from '../declared-reader.js';
import { createValueParser } from '../parsers/parser.js';
import { declaredTypes } from './declared-types.js';
import { Evaluator as UntypedEvaluator } from './evaluator.js';

export { Truth } from './evaluator.js';

export function provideDeclaredTypes(): void {
  Object.assign(declaredTypes, { createValueParser, DeclaredReader, compareInstants });
}

export class Evaluator extends UntypedEvaluator {
  constructor(...given: ConstructorParameters<typeof UntypedEvaluator>) {
    provideDeclaredTypes();
    super(...given);
  }
}
