import type { Lookahead } from './lookahead.js';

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
  /** Whether no late guess can come: the encoding was named, marked, proven or has been guessed. */
  readonly isSettled: boolean;
  /** Whoever reads the text and counts its lines sets this, so that the notice of a late guess has its line. */
  parser?: { readonly position: { line: number }; readonly unread: Buffer };
  /**
   * The text from offset `position` of the file, for a reader that seeks while `isVerbatim` holds. `passedNonAscii`
   * says that valid UTF-8 beyond ASCII lies before it, which rules out a late guess. `source` is not read again.
   */
  resume(position: number, passedNonAscii: boolean): Lookahead;
}
