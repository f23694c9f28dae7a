import { quoted } from '../base/text.js';
import type { ForeignKey, TableSchema } from '../values/schema/schema.js';
import type { KeySet } from './keys/key-set.js';
import type { Reference } from './keys/keys.js';
import type { ListReference } from './list-keys.js';
import type { ValidationWarning } from './report.js';
import type { Part, Resource } from './resource.js';
import { type Planner, structurePlanner } from './table-plan.js';
import type { SchemaUse } from './table-schema.js';
import type { Weights } from './weights.js';

function uncheckedKey({ reference }: ForeignKey, target: Resource | undefined): ValidationWarning {
  const table = reference.resource === undefined ? 'this table' : quoted(reference.resource);
  const reason = target ? 'its keys could not all be read' : 'that table is not part of this run';
  const hint = target ? 'mend its errors first' : 'a Data Package or a csvjet.yaml checks keys across tables';
  const message = `a foreign key to ${table} was not checked: ${reason}`;
  return { code: 'unchecked-foreign-key', message, hint, count: 1 };
}

/** The position in a key of a list whose items are the references, or -1. A list that refers to a list is compared whole. */
function listPartOf({ fields, reference }: ForeignKey, own: TableSchema, target?: TableSchema): number {
  const targetType = (part: number) => target?.fields.find(({ name }) => name === reference.fields[part])?.type;
  return fields.findIndex((position, part) => own.fields[position].type === 'list' && targetType(part) !== 'list');
}

/** Makes the planner of each resource, for which it reads the keys of the tables that the resource refers to. */
export class Planners {
  /** The keys that foreign keys refer to, by their table and then by their fields. */
  private readonly targets = new WeakMap<Resource, Map<string, KeySet | undefined>>();

  constructor(
    private readonly weightsOf: (resource: Resource) => Weights,
    /** Reads a part for its keys alone, and returns whether every row was seen. */
    private readonly readQuietly: (part: Part, planner: Planner) => Promise<boolean>,
  ) {}

  private schemaUse(resource: Resource): SchemaUse | undefined {
    const schema = resource.schema?.tableSchema;
    const takesMisnamed = ['blank-label', 'duplicate-label', 'incorrect-label'].some(
      (code) => (this.weightsOf(resource).get(code) ?? 'error') !== 'error',
    );
    return schema && { schema, ignoresCase: resource.ignoresCase, takesMisnamed };
  }

  /** Adds to `warnings` the foreign keys that cannot be checked. */
  async of(resource: Resource, warnings: ValidationWarning[]): Promise<Planner> {
    const use = this.schemaUse(resource);
    if (!use) return resource.schema?.planner ?? structurePlanner;
    const references: Reference[] = [];
    const lists: ListReference[] = [];
    for (const key of use.schema.foreignKeys) {
      const { resource: name, fields } = key.reference;
      const target = name === undefined ? resource : resource.siblings?.find((sibling) => sibling.name === name);
      const targets = target && (await this.targetsOf(target, fields));
      const listPart = listPartOf(key, use.schema, target?.schema?.tableSchema);
      if (!targets) warnings.push(uncheckedKey(key, target));
      else if (listPart < 0) references.push({ ...key, targets });
      else lists.push({ ...key, targets, listPart });
    }
    return (await import('./table-schema.js')).schemaPlanner(use, references, lists);
  }

  /**
   * The values that some fields have in a table, read in a pass of their own. So a key can point forward, and yet no
   * row has to wait in memory. Undefined if a fault, which that table's own report has, hides some of them.
   */
  private async targetsOf(resource: Resource, fields: readonly string[]): Promise<KeySet | undefined> {
    const known = this.targets.get(resource) ?? new Map<string, KeySet | undefined>();
    this.targets.set(resource, known);
    const [id, use] = [JSON.stringify(fields), this.schemaUse(resource)];
    if (known.has(id) || !use) return known.get(id);
    const targets = new (await import('./keys/key-set.js')).KeySet();
    let isComplete = true;
    const planner = (await import('./table-schema.js')).targetPlanner(use, fields, targets, () => {
      isComplete = false;
    });
    for (const part of resource.parts) if (!(await this.readQuietly(part, planner))) isComplete = false;
    return known.set(id, isComplete ? targets : undefined).get(id);
  }
}
