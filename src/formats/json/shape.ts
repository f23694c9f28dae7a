/** A key of a row's object: with a column's value, or with an object of more members. */
export interface Member {
  key: string;
  value: number | Member[];
}

/** JSON input is refused beyond this depth, so none deeper is written. */
const DEEPEST = 255;

export function flatMembers(names: readonly string[]): Member[] {
  return names.map((key, column) => ({ key, value: column }));
}

/**
 * Makes objects of dotted names, each where its first column stands. Where `a` is a column too, `a.b` stays one key
 * and is listed in `conflicts`. A name with an empty part, such as `No.`, is not a path.
 */
export function nestedMembers(names: readonly string[]): { members: Member[]; conflicts: string[] } {
  const columns = new Set(names);
  const members: Member[] = [];
  const objects = new Map<string, Member[]>();
  const conflicts: string[] = [];
  for (const [column, name] of names.entries()) {
    const parts = name.split('.');
    const depth = parts.includes('') || parts.length > DEEPEST ? 0 : parts.length - 1;
    let siblings = members;
    let keyStart = 0;
    for (const key of parts.slice(0, depth)) {
      const path = name.slice(0, keyStart + key.length);
      if (columns.has(path)) {
        conflicts.push(name);
        break;
      }
      const object = objects.get(path) ?? [];
      if (!objects.has(path)) siblings.push({ key, value: object });
      objects.set(path, object);
      siblings = object;
      keyStart = path.length + 1;
    }
    siblings.push({ key: name.slice(keyStart), value: column });
  }
  return { members, conflicts };
}
