/** Characters that XML cannot hold. A workbook spells them `_xHHHH_`. */
const UNWRITABLE = '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff';
/** An underscore is escaped too where it would start an escape, also one that the next escape would complete. */
const TO_ESCAPE = new RegExp(`[&<>\\r${UNWRITABLE}]|_(?=x[0-9A-Fa-f]{4}[_${UNWRITABLE}])`, 'g');
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };

/** A surrogate pair, or one character. Half a pair is no character, and stays as it was written. */
const ESCAPES = /_x([Dd][89ABab][0-9A-Fa-f]{2})__x([Dd][C-Fc-f][0-9A-Fa-f]{2})_|_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_/g;

function escapeCharacter(character: string): string {
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`;
}

/** A cell's text as the content of an XML element. */
export function escapeText(text: string): string {
  return text.search(TO_ESCAPE) < 0 ? text : text.replace(TO_ESCAPE, escapeCharacter);
}

/** Undoes `_xHHHH_` in text that the XML parser has delivered. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  const unit = (hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return text.replace(ESCAPES, (_, high, low, single) => (single ? unit(single) : unit(high) + unit(low)));
}

/** Gathers a shared or inline string from the events inside it: its runs, without their phonetic readings. */
export class RichText {
  private runs = '';
  private run: string | undefined;
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
    else if (name === 't' && !this.isPhonetic) this.run = '';
  }

  text(text: string): void {
    if (this.run !== undefined) this.run += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if (name !== 't' || this.run === undefined) return;
    this.runs += unescapeText(this.run);
    this.run = undefined;
  }

  /** The string so far. The next one starts empty. */
  take(): string {
    const { runs } = this;
    this.runs = '';
    return runs;
  }
}
