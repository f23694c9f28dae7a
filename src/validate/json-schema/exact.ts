// JSON Schema's keywords on numbers, done on digits in place of doubles: 19.99 is a multiple of 0.01, and
// 9007199254740993 is above 9007199254740992.
import type { Ajv, FuncKeywordDefinition } from 'ajv';
import { compareNumbers, isMultipleOf } from '../../values/parsers/decimal.js';
import { jsonKey } from '../../values/parsers/json.js';
import type { Descriptor } from '../../values/schema/descriptor.js';
import { BOUNDS } from '../../values/schema/schema.js';
import { BOUND_TESTS, listChoices } from '../rules/rule.js';

/** The digits that the number at a JSON Pointer of the data was written with, if they are known. */
export type DigitsAt = (pointer: string) => string | undefined;

/** A keyword's test of a value given as JSON text, and its message. */
type Test = [isMet: (json: string) => boolean, message: string];

function choiceTest(choices: readonly Descriptor[]): Test {
  const texts = choices.map((choice) => choice.json());
  const keys = new Set(texts.map(jsonKey));
  const spellings = new Set(texts);
  const message = texts.length === 1 ? `must be ${texts[0]}` : `must be one of ${listChoices(texts)}`;
  return [(json) => spellings.has(json) || keys.has(jsonKey(json)), message];
}

/** `nodeOf` finds a subschema's descriptor. The validating function must be called with a `DigitsAt` as `this`. */
export function useExactKeywords(ajv: Ajv, nodeOf: (schema: object) => Descriptor): void {
  const replace = (keyword: string, type: 'number' | undefined, makeTest: (node: Descriptor) => Test): void => {
    const compile: FuncKeywordDefinition['compile'] = (_, parent) => {
      const [isMet, message] = makeTest(nodeOf(parent).get(keyword));
      const validate: ReturnType<NonNullable<FuncKeywordDefinition['compile']>> = function (
        this: unknown,
        data,
        place,
      ) {
        const digits = typeof data === 'number' && typeof this === 'function' && this(place?.instancePath ?? '');
        if (isMet(digits || JSON.stringify(data))) return true;
        validate.errors = [{ keyword, message, params: {} }];
        return false;
      };
      return validate;
    };
    ajv.removeKeyword(keyword).addKeyword({ keyword, type, compile });
  };
  for (const bound of BOUNDS) {
    const [isMet, words] = BOUND_TESTS[bound];
    replace(bound, 'number', (node) => {
      const limit = node.digits();
      return [(digits) => isMet(compareNumbers(digits, limit)), `must be ${words} ${limit}`];
    });
  }
  replace('multipleOf', 'number', (node) => {
    const factor = node.digits();
    return [(digits) => isMultipleOf(digits, factor), `must be a multiple of ${factor}`];
  });
  replace('enum', undefined, (node) => choiceTest(node.items()));
  replace('const', undefined, (node) => choiceTest([node]));
}
