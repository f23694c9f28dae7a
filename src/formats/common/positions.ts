import stringWidth from 'string-width';

/** What the program that lined a text up has counted. */
export type Unit = 'characters' | 'screen columns' | 'bytes';

const IS_ASCII = /^[\0-\x7f]*$/;
const screenWidths = new Map<string, number>();

function widthIn(unit: Unit, character: string): number {
  if (unit === 'bytes') return Buffer.byteLength(character);
  if (unit === 'characters' || character < '\u0300') return 1;
  const width = screenWidths.get(character) ?? stringWidth(character);
  screenWidths.set(character, width);
  return width;
}

/** A line whose parts are found by their position, counted from 0 in some unit. */
export class PlacedLine {
  /** One character for each position: the line's own, or `x` for the parts of one that is wide or astral. */
  readonly outline: string;
  /** For each position, the index in `text` at which a part that starts there starts. */
  private readonly indexes?: number[];

  constructor(
    readonly text: string,
    unit: Unit,
  ) {
    this.outline = text;
    if (IS_ASCII.test(text)) return;
    this.outline = '';
    this.indexes = [];
    let index = 0;
    for (const character of text) {
      const width = widthIn(unit, character);
      this.outline += width === 1 && character.length === 1 ? character : 'x'.repeat(width);
      for (let part = 0; part < width; part++) this.indexes.push(part === 0 ? index : index + character.length);
      index += character.length;
    }
  }

  slice(from: number, to = Infinity): string {
    const { text, indexes } = this;
    return indexes ? text.slice(from && (indexes[from] ?? text.length), indexes[to]) : text.slice(from, to);
  }
}
