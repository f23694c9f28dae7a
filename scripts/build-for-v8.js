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
