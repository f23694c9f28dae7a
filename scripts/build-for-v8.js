// Changes to a CommonJS bundle that make V8 load and run it sooner.

/** V8 holds a source that is all ASCII at one byte a character, and reads it without decoding. */
export const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, files) {
    const spell = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const file of Object.values(files)) file.code = file.code.replace(/[^\0-\x7f]/g, spell);
  },
};

/**
 * An export between files is a getter, which V8 does not inline into a hot loop. The source has no `export let`, and
 * these stand at the end of their file, so a plain value does the same.
 */
export const plainExports = {
  name: 'plain-exports',
  generateBundle(_, files) {
    const getter =
      /Object\.defineProperty\(exports,\s*"([\w$]+)",\s*\{\s*enumerable:\s*true,\s*get:\s*function\(\)\s*\{\s*return ([\w$]+);?\s*\}\s*\}\)/g;
    for (const file of Object.values(files)) file.code = file.code.replace(getter, 'exports.$1=$2');
  },
};

function* nodesIn(node) {
  if (node?.type) yield node;
  for (const child of typeof node === 'object' && node !== null ? Object.values(node) : []) yield* nodesIn(child);
}

const isPlainList = ({ type, elements }, wanted) =>
  type === wanted &&
  elements.every((element) => element && !/^(?:Spread|Rest)Element|AssignmentPattern/.test(element.type));

/**
 * V8 runs `const [a, b] = [x, y]` through an iterator, in so much bytecode that it will not inline the function around
 * it. This makes it `const a = x, b = y`.
 */
export const plainDeclarations = {
  name: 'plain-declarations',
  renderChunk(code) {
    const textOf = ({ start, end }) => code.slice(start, end);
    let [result, done] = ['', 0];
    for (const { type, id, init, start, end } of nodesIn(this.parse(code))) {
      if (type !== 'VariableDeclarator' || start < done || !init) continue;
      if (!isPlainList(id, 'ArrayPattern') || !isPlainList(init, 'ArrayExpression')) continue;
      if (id.elements.length !== init.elements.length || id.elements.length === 0) continue;
      const pairs = id.elements.map((name, index) => `${textOf(name)} = (${textOf(init.elements[index])})`);
      [result, done] = [`${result}${code.slice(done, start)} ${pairs.join(', ')}`, end];
    }
    return result + code.slice(done);
  },
};
