/** Strips characters from the ends of values in UTF-8. */
export class Trimmer {
  readonly characters: readonly Buffer[];
  /** 1 for each byte that starts or ends one of them. */
  private readonly edges = new Uint8Array(256);
  private readonly trimsEnd: boolean;

  constructor({ chars, ends }: { chars: string; ends: 'both' | 'start' }) {
    this.characters = Array.from(chars, (character) => Buffer.from(character));
    for (const bytes of this.characters) this.edges[bytes[0]] = this.edges[bytes[bytes.length - 1]] = 1;
    this.trimsEnd = ends === 'both';
  }

  /** Where the value between two offsets starts once it is trimmed. */
  start(bytes: Uint8Array, from: number, end: number): number {
    let start = from;
    for (let length = 1; length > 0 && start < end && this.edges[bytes[start]]; start += length) {
      length = this.match(bytes, start, end, false);
    }
    return start;
  }

  /** Where it then ends. */
  end(bytes: Uint8Array, start: number, to: number): number {
    let end = to;
    for (let length = Number(this.trimsEnd); length > 0 && start < end && this.edges[bytes[end - 1]]; end -= length) {
      length = this.match(bytes, start, end, true);
    }
    return end;
  }

  text(value: string): string {
    const bytes = Buffer.from(value);
    const start = this.start(bytes, 0, bytes.length);
    return bytes.toString('utf8', start, this.end(bytes, start, bytes.length));
  }

  /** The length of the character at one end of a value, if it is one to strip; else 0. */
  private match(bytes: Uint8Array, start: number, end: number, isAtEnd: boolean): number {
    for (const character of this.characters) {
      const { length } = character;
      const at = isAtEnd ? end - length : start;
      let same = 0;
      while (same < length && length <= end - start && bytes[at + same] === character[same]) same++;
      if (same === length) return length;
    }
    return 0;
  }
}
