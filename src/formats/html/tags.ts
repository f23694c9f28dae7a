import { decodeHTML } from 'entities/decode';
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
const USED_ATTRIBUTES = new Set(
  'id class colspan rowspan style hidden open media alt type value checked selected multiple disabled'.split(' '),
);

/** A script that writes another from inside a comment. A browser does not end the outer one at the inner one's end. */
const INNER_SCRIPT_END =
  /(<script\b[^<>]{0,256}>\s{0,64}<!--(?:(?!<\/?script|-->).){0,4096}<script(?:(?!<\/?script|-->).){0,4096}<)\/(?=script)/gis;

/**
 * Respells, at the same length, what the tokenizer would end in another place than a browser does: a comment that ends
 * in `--!>`, a CDATA section, which in HTML ends at the first `>`, and a script inside a script.
 */
function asBrowsersEndIt(chunk: string, isXml: boolean): string {
  const text = chunk.replaceAll('--!>', '--->').replace(INNER_SCRIPT_END, '$1?');
  return isXml ? text : text.replaceAll('<![CDATA[', '<!?CDATA[');
}

function withEntitiesDecoded(latin1: string): Buffer {
  return Buffer.from(
    latin1.replace(/&#?\w+;?/g, (entity) => Buffer.from(decodeHTML(entity)).toString('latin1')),
    'latin1',
  );
}

/**
 * Reports the tags and text of a page in UTF-8, as they are written: no tag is implied. The tokenizer is shown one
 * character for each byte, so that its offsets are the page's.
 */
export async function scanTags(page: Buffer, listener: TagListener): Promise<void> {
  let [chunk, chunkStart] = ['', 0];
  let tag: StartTag;
  let attribute: string | undefined;
  let value = '';
  let isInTextarea = false;
  const isXml = page.toString('latin1', 0, 5) === '<?xml';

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
      onopentagend() {
        isInTextarea = tag.name === 'textarea';
        listener.open(tag);
      },
      onselfclosingtag: () => listener.open({ ...tag, isSelfClosing: true }),
      onclosetag(start, end) {
        isInTextarea = false;
        listener.close(nameAt(start, end));
      },
      ontext(start, end) {
        // A page that is cut off inside a tag ends with a range that has no start.
        if (start < 0) return;
        // The tokenizer leaves the entities of a `textarea` as they are written.
        const decoded = isInTextarea ? withEntitiesDecoded(page.toString('latin1', start, end)) : undefined;
        listener.text(decoded ?? page, decoded ? 0 : start, decoded?.length ?? end);
      },
      ontextentity(codePoint) {
        const bytes = utf8(codePoint);
        listener.text(bytes, 0, bytes.length);
      },
      oncdata: (start, end, endOffset) => listener.text(page, start, end - endOffset),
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
    [chunk, chunkStart] = [asBrowsersEndIt(rest.toString('latin1', 0, end < 0 ? rest.length : end), isXml), start];
    tokenizer.write(chunk);
    await yieldToEventLoop();
  }
  tokenizer.end();
}
