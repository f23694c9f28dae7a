import { isAscii } from 'node:buffer';
import { SaxesParser } from 'saxes';
import { CsvjetError, systemCode } from '../../base/errors.js';
import { DEFAULT_MAX_RECORD_SIZE, recordTooLarge } from '../../base/limits.js';
import { quoted } from '../../base/text.js';
import { type Archive, damaged } from './archive.js';
import { MAX_DESCRIPTION_SIZE, MAX_RECORD_MARKUP, MAX_TAG_LENGTH, MAX_XML_DEPTH, MIB } from './limits.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Takes the events of an XML part. Element names come without prefixes, so strict and transitional OOXML look alike. */
export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Whether it is gathering a record, all of whose XML counts towards the limit on a record's size. */
  readonly isInRecord?: boolean;
  /** Whether the rest of the part is of no use. It is then only unpacked, for its checksum. */
  readonly isDone?: boolean;
  /** The worksheet row that it has come to, for errors. */
  readonly line?: number;
  /** The end tag of a record, after which `takeRegular` is tried. */
  readonly recordEnd?: string;
  /** Takes as many whole records from offset `start` on as it can without the parser. Returns the offset after them. */
  takeRegular?(xml: string, start: number): number;
}

/** The characters at which saxes starts a new piece of a text, comment, CDATA section or instruction. */
const MARKUP = /[<&\r\]?-]/g;

export function localName(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? name : name.slice(colon + 1);
}

/** Decodes the chunks of a part, given its first. A part is in UTF-8, or in UTF-16 with a byte order mark. */
function chunkDecoder(first: Buffer): (chunk: Buffer) => string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[first.toString('hex', 0, 2)] ?? 'utf-8';
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  let endedInAscii = true;
  return (chunk) => {
    const isPlain = encoding === 'utf-8' && endedInAscii && isAscii(chunk);
    endedInAscii = chunk[chunk.length - 1] < 0x80;
    return isPlain ? chunk.toString('latin1') : decoder.decode(chunk, { stream: true });
  };
}

/**
 * Feeds a part to `handler`, and yields after each chunk so that the caller can take what has been gathered. It also
 * yields before it throws. saxes holds a whole tag or text in memory, so their sizes are watched here.
 */
export async function* parsePart(archive: Archive, part: string, handler: XmlHandler): AsyncGenerator<void> {
  const { file, options } = archive;
  const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = options;
  const overLimit = (what: string): CsvjetError =>
    new CsvjetError('limit-exceeded', `${quoted(part)} has ${what}, which is the limit`, { file, line: handler.line });
  const parser = new SaxesParser({
    xmlns: false,
    position: false,
    defaultXMLVersion: '1.0',
    forceXMLVersion: true,
  } as const);
  // Characters since the chunk in which a record last ended, and since the one in which the open tag began.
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
    if (++depth > MAX_XML_DEPTH) throw overLimit(`elements nested more than ${MAX_XML_DEPTH} deep`);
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
    if (handler.isDone) return;
    throw damaged(file, `${quoted(part)} is not well-formed XML: ${quoted(message.replace(/\.$/, ''))}`, handler.line);
  });

  /** Hands the parser only what the fast path leaves, such as the record in which a chunk ends. */
  function parse(text: string): void {
    const end = options.engine === 'plain' ? undefined : handler.recordEnd;
    let at = 0;
    for (let found = end ? text.indexOf(end) : -1; end && found >= 0; found = text.indexOf(end, at)) {
      parser.write(text.slice(at, found + end.length - 1));
      // Only if the last character closes an element was this a real end tag, and not part of a comment.
      const depthBefore = depth;
      parser.write('>');
      at = found + end.length;
      const isBetweenRecords = depth < depthBefore && !handler.isInRecord && !handler.isDone;
      if (isBetweenRecords) at = handler.takeRegular?.(text, at) ?? at;
    }
    parser.write(text.slice(at));
  }

  function write(text: string): void {
    recordLength += text.length;
    tagLength += text.length;
    parse(text);
    if (handler.isDone) return;
    recordMarkup = recordLength === 0 ? 0 : recordMarkup + (text.match(MARKUP)?.length ?? 0);
    if (recordMarkup > MAX_RECORD_MARKUP) throw overLimit('a record with more than a million marks of XML syntax');
    if (isInTag && tagLength > MAX_TAG_LENGTH) throw overLimit(`a tag longer than ${MAX_TAG_LENGTH / MIB} MiB`);
    // Markup is no part of a record, so a limit below the default is left to whoever sees the values.
    if (recordLength > Math.max(maxRecordSize, DEFAULT_MAX_RECORD_SIZE))
      throw tooLarge(file, maxRecordSize, handler.line);
  }

  try {
    let decode: ((chunk: Buffer) => string) | undefined;
    for await (const chunk of archive.unpack(part)) {
      if (handler.isDone) continue;
      decode ??= chunkDecoder(chunk);
      write(decode(chunk));
      yield;
    }
    if (!handler.isDone) parser.close();
  } catch (error) {
    yield;
    if (systemCode(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw damaged(file, `${quoted(part)} holds bytes that are not valid Unicode text`);
  }
}

export function tooLarge(file: string, limit: number, line?: number): CsvjetError {
  const hint = '--max-record-size raises the limit';
  return new CsvjetError('record-too-large', recordTooLarge(limit), { file, line, hint });
}

/** Feeds `handler` the whole of a part that describes the workbook. */
export async function parseDescription(archive: Archive, part: string, handler: XmlHandler): Promise<void> {
  if (archive.sizeOf(part) > MAX_DESCRIPTION_SIZE) {
    const message = `${quoted(part)} unpacks to more than ${MAX_DESCRIPTION_SIZE / MIB} MiB, which is the limit`;
    throw new CsvjetError('limit-exceeded', message, { file: archive.file });
  }
  for await (const _ of parsePart(archive, part, handler));
}
