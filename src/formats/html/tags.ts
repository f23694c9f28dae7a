import { Tokenizer } from 'htmlparser2';
import { yieldToEventLoop } from '../../base/event-loop.js';

export interface StartTag {
  /** In lower case, as are the attributes' names. */
  name: string;
  /** Only those that matter to tables. Their values have one character for each byte of UTF-8. */
  attributes: ReadonlyMap<string, string>;
  isSelfClosing: boolean;
  /** Where it is in the page. */
  offset: number;
}

export interface TagListener {
  open(tag: StartTag): void;
  close(name: string): void;
  /** A range of the page, or the character that an entity stands for. */
  text(bytes: Buffer, start: number, end: number): void;
}

const CHUNK_SIZE = 64 * 1024;
/** A whole page may be longer than a string can be. */
const LONGEST_CHUNK = 128 * 1024 * 1024;
const NO_ATTRIBUTES = new Map<string, string>();
const USED_ATTRIBUTES = new Set(['id', 'colspan', 'rowspan', 'style', 'hidden', 'alt', 'type', 'value']);

/**
 * Reports the tags and text of a page in UTF-8, as they are written: no tag is implied. The tokenizer is shown one
 * character for each byte, so that its offsets are the page's.
 */
export async function scanTags(page: Buffer, listener: TagListener): Promise<void> {
  let [chunk, chunkStart] = ['', 0];
  let tag: StartTag;
  let attribute: string | undefined;
  let value = '';

  function nameAt(start: number, end: number): string {
    const isInChunk = start >= chunkStart;
    const name = isInChunk ? chunk.slice(start - chunkStart, end - chunkStart) : page.toString('latin1', start, end);
    return name.toLowerCase();
  }
  const ignore = (): void => {};
  const utf8 = (codePoint: number): Buffer => Buffer.from(String.fromCodePoint(codePoint));

  const tokenizer = new Tokenizer(
    {},
    {
      onopentagname(start, end) {
        tag = { name: nameAt(start, end), attributes: NO_ATTRIBUTES, isSelfClosing: false, offset: start };
      },
      onattribname(start, end) {
        const name = nameAt(start, end);
        attribute = USED_ATTRIBUTES.has(name) && !tag.attributes.has(name) ? name : undefined;
        value = '';
      },
      onattribdata(start, end) {
        if (attribute) value += page.toString('latin1', start, end);
      },
      onattribentity(codePoint) {
        if (attribute) value += utf8(codePoint).toString('latin1');
      },
      onattribend() {
        if (attribute) tag.attributes = new Map(tag.attributes).set(attribute, value);
      },
      onopentagend: () => listener.open(tag),
      onselfclosingtag: () => listener.open({ ...tag, isSelfClosing: true }),
      onclosetag: (start, end) => listener.close(nameAt(start, end)),
      ontext(start, end) {
        // A page that is cut off inside a tag ends with a range that has no start.
        if (start >= 0) listener.text(page, start, end);
      },
      ontextentity(codePoint) {
        const bytes = utf8(codePoint);
        listener.text(bytes, 0, bytes.length);
      },
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  for (let start = 0; start < page.length; start += chunk.length) {
    // A chunk ends before a tag, so that it cuts neither a character nor an entity.
    const rest = page.subarray(start, start + LONGEST_CHUNK);
    const end = rest.indexOf('<', CHUNK_SIZE);
    [chunk, chunkStart] = [rest.toString('latin1', 0, end < 0 ? rest.length : end), start];
    tokenizer.write(chunk);
    await yieldToEventLoop();
  }
  tokenizer.end();
}
