// Parses a workbook's XML with saxes, which expands no custom entities. It has no limits on size, so they are set here.
import { isAscii, isUtf8 } from 'node:buffer';
import { SaxesParser } from 'saxes';
import type { CsvjetError } from '../../base/errors.js';
import type { Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import type { Archive } from './archive.js';
import { checkRowSize, damaged, overLimit } from './errors.js';
import { MAX_RECORD_MARKUP, MAX_TAG_LENGTH, MAX_XML_DEPTH, MIB } from './limits.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Where a workbook's XML comes from: a zip archive, or a file that is one document. */
export interface XmlParts {
  readonly file: string;
  readonly options: Options;
  unpack(part: string): AsyncIterable<Buffer>;
}

/** Takes the events of an XML part. Element names come without prefixes, so strict and transitional OOXML look alike. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Whether it is gathering a record, all of whose XML counts towards the limit on a record's size. */
  readonly isInRecord?: boolean;
  /** Whether the rest of the part is of no use. It is then only unpacked, for its checksum. */
  readonly isDone?: boolean;
  /** Whether faults in the XML no longer matter, because all cells have been read. */
  readonly isPastCells?: boolean;
  /** The worksheet row that it has come to, for errors. */
  readonly line?: number;
  /** The end tag of a record, after which `takeRegular` is tried. Without it, the parser does all. */
  readonly recordEnd?: string;
  /**
   * Takes as many whole records from offset `start` on as it can without the parser, and returns the offset after them.
   * From `start` up to `end`, which follows a `recordEnd`, `xml` is valid UTF-8.
   */
  takeRegular?(xml: Buffer, start: number, end: number): number;
}

/** The most bytes that are parsed at once. */
export const PIECE_SIZE = 256 * 1024;

export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

/** The characters at which saxes starts a new piece of a text, comment, CDATA section or instruction. */
const MARKUP = /[<&\r\]?-]/g;

export function localName(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? name : name.slice(colon + 1);
}

/** A part is in UTF-8, or in UTF-16 with a byte order mark. */
function encodingOf(first: Buffer): string {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[first.toString('hex', 0, 2)] ?? 'utf-8';
}

/** Decodes the pieces of a part, in order. Undefined for bytes that are not valid. */
function pieceDecoder(encoding: string): (piece: Buffer) => string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let endedInAscii = true;
  return (piece) => {
    if (piece.length === 0) return '';
    const isPlain = encoding === 'utf-8' && endedInAscii && isAscii(piece);
    endedInAscii = piece[piece.length - 1] < 0x80;
    try {
      return isPlain ? piece.toString('latin1') : decoder.decode(piece, { stream: true });
    } catch {
      return undefined;
    }
  };
}

/**
 * Feeds a part to `handler`, and yields after each chunk so that the caller can take what has been gathered. It also
 * yields before it throws. saxes holds a whole tag or text in memory, so their sizes are watched here.
 */
export async function* parsePart(archive: XmlParts, part: string, handler: XmlHandler): AsyncGenerator<void> {
  const { file, options } = archive;
  const hasTooMuch = (what: string): CsvjetError => overLimit(file, `${quoted(part)} has ${what}`, handler.line);
  const parser = new SaxesParser({
    xmlns: false,
    position: false,
    defaultXMLVersion: '1.0',
    forceXMLVersion: true,
  } as const);
  // Bytes since the chunk in which a record last ended, and since the one in which the open tag began.
  let [recordLength, tagLength] = [0, 0];
  let [recordMarkup, depth] = [0, 0];
  // Whatever comes before the root, such as a document type, counts as a tag.
  let isInTag = true;

  parser.on('opentagstart', () => {
    isInTag = true;
    tagLength = 0;
  });
  parser.on('opentag', ({ name, attributes }) => {
    isInTag = false;
    if (++depth > MAX_XML_DEPTH) throw hasTooMuch(`elements nested more than ${MAX_XML_DEPTH} deep`);
    handler.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name));
    if (!handler.isInRecord) recordLength = 0;
  });
  parser.on('text', (text) => handler.text?.(text));
  parser.on('cdata', (text) => handler.text?.(text));
  parser.on('error', ({ message }) => {
    if (handler.isDone || handler.isPastCells) return;
    throw damaged(file, `${quoted(part)} is not well-formed XML: ${quoted(message.replace(/\.$/, ''))}`, handler.line);
  });

  let encoding: string | undefined;
  let decode: ReturnType<typeof pieceDecoder>;

  function feed(piece: Buffer): void {
    const text = decode(piece);
    if (text !== undefined) parser.write(text);
    else if (!handler.isPastCells) throw damaged(file, `${quoted(part)} holds bytes that are not valid Unicode text`);
  }

  /** Hands the parser only what the fast path leaves, such as the record in which a chunk ends. */
  function parse(chunk: Buffer): void {
    const tag = encoding === 'utf-8' ? handler.recordEnd : undefined;
    const last = tag ? chunk.lastIndexOf(tag) : -1;
    let at = 0;
    if (tag && last >= 0 && isUtf8(chunk.subarray(chunk.indexOf(tag), last))) {
      while (at <= last && !handler.isPastCells) {
        const end = chunk.indexOf(tag, at) + tag.length;
        feed(chunk.subarray(at, end - 1));
        // Only if the last character closes an element was this a real end tag, and not part of a comment.
        const depthBefore = depth;
        parser.write('>');
        const isBetweenRecords = depth < depthBefore && !handler.isInRecord && !handler.isDone && !handler.isPastCells;
        at = (isBetweenRecords && handler.takeRegular?.(chunk, end, last + tag.length)) || end;
      }
    }
    feed(chunk.subarray(at));
  }

  function write(chunk: Buffer): void {
    recordLength += chunk.length;
    tagLength += chunk.length;
    parse(chunk);
    if (handler.isDone) return;
    recordMarkup = recordLength === 0 ? 0 : recordMarkup + (chunk.toString('latin1').match(MARKUP)?.length ?? 0);
    if (recordMarkup > MAX_RECORD_MARKUP) throw hasTooMuch('a record with more than a million marks of XML syntax');
    if (isInTag && tagLength > MAX_TAG_LENGTH) throw hasTooMuch(`a tag longer than ${MAX_TAG_LENGTH / MIB} MiB`);
    checkRowSize(file, recordLength, options, handler.line);
  }

  try {
    for await (const chunk of archive.unpack(part)) {
      if (handler.isDone) continue;
      encoding ??= encodingOf(chunk);
      decode ??= pieceDecoder(encoding);
      for (let at = 0; at < chunk.length && !handler.isDone; at += PIECE_SIZE) {
        write(chunk.subarray(at, at + PIECE_SIZE));
        yield;
      }
    }
    if (!handler.isDone) parser.close();
  } catch (error) {
    yield;
    throw error;
  }
}

/** Feeds `handler` the whole of a part that describes the workbook. */
export async function parseDescription(archive: Archive, part: string, handler: XmlHandler): Promise<void> {
  archive.checkDescriptionSize(part);
  for await (const _ of parsePart(archive, part, handler));
}
