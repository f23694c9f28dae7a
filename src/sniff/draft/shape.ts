const LONGEST = 40;
const MOST_PARTS = 7;
const PARTS = /[A-Z]+|[a-z]+|\d+|[-_./:]/g;
const CODE = /^[A-Za-z\d][-_./:A-Za-z\d]*$/;
const CAPITALS_AND_DIGITS = /^[A-Z\d]+$/;

/** A run of one kind of character, at one place in every value. */
interface Part {
  /** As a pattern matches one character of it. */
  kind: string;
  /** Undefined if it varies. */
  length?: number;
  /** Whether some value pads it with zeros. A number that none pads will grow longer. */
  isPadded: boolean;
}

function partOf(run: string): Part {
  const kind = /\d/.test(run)
    ? '[0-9]'
    : /[A-Z]/.test(run)
      ? '[A-Z]'
      : /[a-z]/.test(run)
        ? '[a-z]'
        : run.replace('.', '\\.');
  return { kind, length: run.length, isPadded: run[0] === '0' && run.length > 1 };
}

/** The shape that all the values of a column share, if they are codes such as `DE`, `02108` or `AB-1042`. */
export class Shape {
  /** Null once two values differ in their parts. */
  private parts?: Part[] | null;
  /** The one length of values that mix capitals and digits in any order; null once there is none. */
  private mixedLength?: number | null;

  get isLost(): boolean {
    return this.parts === null && this.mixedLength === null;
  }

  add(text: string): void {
    if (this.isLost) return;
    const isMixed = CAPITALS_AND_DIGITS.test(text) && (this.mixedLength ?? text.length) === text.length;
    this.mixedLength = isMixed && this.mixedLength !== null ? text.length : null;
    if (this.parts === null) return;
    const parts = text.length <= LONGEST && CODE.test(text) ? (text.match(PARTS) ?? []).map(partOf) : [];
    const known = this.parts ?? parts;
    const isAlike = known.length === parts.length && known.every(({ kind }, at) => kind === parts[at].kind);
    this.parts = isAlike && parts.length > 0 && parts.length <= MOST_PARTS ? known : null;
    for (const [at, part] of this.parts?.entries() ?? []) {
      if (part.length !== parts[at].length) part.length = undefined;
      part.isPadded ||= parts[at].isPadded;
    }
  }

  /** A Table Schema pattern. Letters of varying length are words, and have none. */
  get pattern(): string | undefined {
    const { parts, mixedLength } = this;
    if (!parts) return mixedLength ? `[A-Z0-9]{${mixedLength}}` : undefined;
    if (parts.some(({ kind, length }) => length === undefined && kind !== '[0-9]')) return undefined;
    const repeat = ({ kind, length, isPadded }: Part): string =>
      length === undefined || (kind === '[0-9]' && !isPadded) ? '+' : length > 1 ? `{${length}}` : '';
    return parts.map((part) => part.kind + repeat(part)).join('');
  }
}
