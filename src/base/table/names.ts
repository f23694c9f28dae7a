/** The made-up name of the column at `position`, from 0. */
export function positionalName(position: number): string {
  return `column${position + 1}`;
}

export function positionalNames(count: number): string[] {
  return Array.from({ length: count }, (_, position) => positionalName(position));
}

/** Distinct names for keys and selectors: `name`, `name_2`, `column3`. A made-up name never takes a real one. */
export function uniqueNames(labels: readonly string[]): string[] {
  const real = new Set(labels);
  const used = new Set<string>();
  const nextSuffix = new Map<string, number>();
  return labels.map((label, position) => {
    const stem = label === '' ? positionalName(position) : label;
    let name = stem;
    let suffix = nextSuffix.get(stem) ?? 2;
    while (used.has(name) || (name !== label && real.has(name))) name = `${stem}_${suffix++}`;
    nextSuffix.set(stem, suffix);
    used.add(name);
    return name;
  });
}

/** Signs that stand for a word, and would be lost with the other punctuation. */
const SIGN_WORDS: Record<string, string> = { '%': ' percent ', '#': ' number ' };

/** Distinct names in lower snake_case. Letters and digits of any script stay. */
export function cleanNames(labels: readonly string[]): string[] {
  const clean = (label: string): string =>
    label
      .normalize('NFC')
      .replace(/['’](?=\p{L})/gu, '')
      .replace(/^\s*[%#]\s*$/, (sign) => SIGN_WORDS[sign.trim()])
      // `orderID` and `HTTPStatus` are two words each, but `IDs` is one.
      .replace(/(?<=\p{Ll}\p{N}*)(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/gu, ' ')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{N}]+/gu, '_')
      .replace(/^_|_$/g, '');
  return uniqueNames(labels.map(clean));
}

/** One header from several rows: each column's labels, joined. */
export function joinHeaderRows(rows: readonly (readonly string[])[], separator = ' '): string[] {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
  return Array.from({ length: width }, (_, column) =>
    rows
      .map((row) => row[column] ?? '')
      .filter((label) => label !== '')
      .join(separator),
  );
}
