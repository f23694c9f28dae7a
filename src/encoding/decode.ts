import type { Context } from '../context.js';
import type { Input } from '../io/input.js';
import type { Lookahead } from '../io/lookahead.js';

export interface TextFacts {
  /** The canonical name, such as `utf-8`, `utf-16le` or `windows-1252`. A late guess changes it. */
  readonly encoding: string;
  /** The length of the byte order mark that was taken off, or 0. */
  readonly bomLength: number;
}

/**
 * An input as UTF-8, without its byte order mark. It is not checked: a byte that cannot be decoded comes out as an
 * invalid UTF-8 sequence, so that the parser, which knows the place, reports it.
 */
export interface TextInput extends TextFacts {
  /** Closing it closes the input. */
  readonly source: Lookahead;
  /** Whether the bytes so far are the file's own, so that an offset in the text is one in the file, less the mark. */
  readonly isVerbatim: boolean;
  /**
   * The text from offset `position` of the file, for a reader that seeks while `isVerbatim` holds. `passedNonAscii`
   * says that valid UTF-8 beyond ASCII lies before it, which rules out a late guess. `source` is not read again.
   */
  resume(position: number, passedNonAscii: boolean): Lookahead;
}

export async function openText(input: Input, context: Context): Promise<TextInput> {
  const start = await input.source.fill(3);
  const bomLength = start.equals(Buffer.from('\ufeff')) ? 3 : 0;
  input.source.skip(bomLength);
  const { Lookahead } = await import('../io/lookahead.js');
  const { fileSource } = await import('../io/file-source.js');
  const { watched } = await import('../io/input.js');
  return {
    source: input.source,
    encoding: 'utf-8',
    bomLength,
    isVerbatim: true,
    resume: (position) =>
      new Lookahead(watched(fileSource(input.file?.fd ?? -1, input.name, { start: position, owned: false }), context)),
  };
}

/** The same for bytes that are all at hand. */
export function decodeText(bytes: Buffer, _name: string, _context: Context): TextFacts & { bytes: Buffer } {
  const bomLength = bytes.subarray(0, 3).equals(Buffer.from('\ufeff')) ? 3 : 0;
  return { bytes: bytes.subarray(bomLength), encoding: 'utf-8', bomLength };
}
