import { isObject } from '../../values/parsers/json.js';
import type { Descriptor } from '../../values/schema/descriptor.js';

/** Keywords whose subschemas, one or a list, apply to the value itself. */
const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'then', 'else'];
const NESTED = [
  ...['if', 'not', 'items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
];
/** Keywords with a subschema for each name. */
const BY_NAME = ['properties', 'patternProperties', 'dependentSchemas', 'dependencies', '$defs', 'definitions'];

const isSchema = ({ value }: Descriptor): boolean => isObject(value);

function under(node: Descriptor, keywords: readonly string[]): Descriptor[] {
  return keywords
    .map((keyword) => node.get(keyword))
    .flatMap((each) => (Array.isArray(each.value) ? each.items() : each));
}

export function members(node: Descriptor): [string, Descriptor][] {
  return isSchema(node) ? node.keys().map((key) => [key, node.get(key)]) : [];
}

/** A schema and every schema in it. */
export function* everySchema(node: Descriptor): Generator<Descriptor> {
  if (!isSchema(node)) return;
  yield node;
  for (const child of under(node, [...IN_PLACE, ...NESTED])) yield* everySchema(child);
  for (const keyword of BY_NAME) for (const [, child] of members(node.get(keyword))) yield* everySchema(child);
}

/** The key that one step of a JSON Pointer stands for. */
export function pointerKey(step: string): string {
  return step.includes('~') ? step.replaceAll('~1', '/').replaceAll('~0', '~') : step;
}

/** The descriptor that a JSON Pointer leads to. */
export function atPointer(root: Descriptor, pointer: string): Descriptor {
  const steps = pointer.split('/').slice(1);
  return steps.reduce((node, step) => {
    const key = pointerKey(step);
    return node.get(Array.isArray(node.value) ? Number(key) : key);
  }, root);
}

function resolve(reference: unknown, root: Descriptor): Descriptor[] {
  if (typeof reference !== 'string') return [];
  const [, pointer] = /#(\/.*|)$/s.exec(reference) ?? [];
  if (pointer === undefined) {
    return [...everySchema(root)].filter((each) =>
      [each.get('$id').value, `#${each.get('$anchor').value}`].includes(reference),
    );
  }
  return [atPointer(root, decodeURIComponent(pointer))];
}

/** The schemas that describe the same value as `nodes` do. With `isCertain`, only those that always apply. */
export function schemasInPlace(nodes: readonly Descriptor[], root: Descriptor, isCertain = false): Descriptor[] {
  const found = new Map<unknown, Descriptor>();
  const visit = (node: Descriptor): void => {
    if (!isSchema(node) || found.has(node.value)) return;
    found.set(node.value, node);
    for (const next of [...resolve(node.get('$ref').value, root), ...under(node, isCertain ? ['allOf'] : IN_PLACE)])
      visit(next);
  };
  for (const node of nodes) visit(node);
  return [...found.values()];
}
