// The blocks of CommonMark, as far as it takes to tell where a table can start and where it ends.

const FENCE = /^(`{3,}(?=[^`]*$)|~{3,})/;
const HEADING = /^#{1,6}(?:[ \t]+|$)/;
const THEMATIC_BREAK = /^(?:(?:\*[ \t]*){3,}|(?:-[ \t]*){3,}|(?:_[ \t]*){3,})$/;
const LIST_MARKER = /^(?:[-+*]|\d{1,9}[.)]|\[\^[^\]\s]+\]:)(?:[ \t]{1,4}(?![ \t])|[ \t]|$)/;
const BLOCK_TAGS =
  'address|article|aside|blockquote|body|caption|center|dd|details|dialog|div|dl|dt|fieldset|figcaption|figure|' +
  'footer|form|h[1-6]|head|header|hr|html|iframe|li|main|nav|ol|p|section|summary|table|tbody|td|tfoot|th|thead|tr|ul';
const HTML_BLOCK = new RegExp(`^</?(?:(?:${BLOCK_TAGS})(?:[\\s>/]|$)|[a-z][^<>]*>\\s*$)`, 'i');

/** Blocks whose content is not Markdown: how each starts, and what its last line holds. */
const RAW_BLOCKS: readonly (readonly [start: RegExp, end: RegExp])[] = [
  [/^<!--/, /-->/],
  [/^<(?:pre|script|style|textarea)(?:[\s>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
];

/** The indent from which a line is code. */
const CODE_INDENT = 4;
const MAX_CONTAINERS = 32;
const QUOTE = 0;

/** A line inside its block quotes and list items. */
export interface BlockLine {
  /** Without the marks of those, and without its indent. */
  text: string;
  /** `text` can be part of a paragraph or a table. `other` is blank, code, a comment or a line of HTML. */
  kind: 'text' | 'heading' | 'other';
  /** Whether it is in the same quotes and items as the line above. */
  continues: boolean;
}

/** A line without its indent, and the width of that. */
function unindented(line: string): [text: string, indent: number] {
  let [at, indent] = [0, 0];
  for (; line[at] === ' ' || line[at] === '\t'; at++) indent += line[at] === ' ' ? 1 : 4 - (indent % 4);
  return [line.slice(at), indent];
}

/** Whether a line that may start like a list item is a rule: across the page, or under a header, as `- | -` is. */
const isRule = (text: string): boolean => THEMATIC_BREAK.test(text) || /^- ?\|[-|: ]+$/.test(text);

/** Sorts the lines of a document, one after another. */
export class BlockScanner {
  /** For each open container, `QUOTE` or the indent of a list item's content. */
  private readonly containers: number[] = [];
  /** Matches the last line of the open code fence or raw block. */
  private rawEnd?: RegExp;

  scan(line: string): BlockLine {
    const { containers } = this;
    let [text, indent] = unindented(line);
    const enterQuote = (): void => {
      [text, indent] = unindented(text.slice(text[1] === ' ' ? 2 : 1));
    };
    let depth = 0;
    for (; depth < containers.length; depth++) {
      if (containers[depth] === QUOTE ? text[0] !== '>' : text !== '' && indent < containers[depth]) break;
      if (containers[depth] === QUOTE) enterQuote();
      else indent -= containers[depth];
    }
    let continues = depth === containers.length;
    if (!continues) [containers.length, this.rawEnd] = [depth, undefined];
    if (this.rawEnd) {
      if (this.rawEnd.test(text)) this.rawEnd = undefined;
      return { text, kind: 'other', continues };
    }
    // Most lines are rows.
    if (text[0] === '|' && indent < CODE_INDENT) return { text, kind: 'text', continues };
    while (indent < CODE_INDENT && containers.length < MAX_CONTAINERS && !isRule(text)) {
      const marker = LIST_MARKER.exec(text)?.[0];
      if (marker === undefined && text[0] !== '>') break;
      continues = false;
      containers.push(marker === undefined ? QUOTE : marker[0] === '[' ? CODE_INDENT : indent + marker.length);
      if (marker === undefined) enterQuote();
      else [text, indent] = unindented(text.slice(marker.length));
    }
    const heading = indent < CODE_INDENT ? HEADING.exec(text) : null;
    if (heading) return { text: text.slice(heading[0].length).trim(), kind: 'heading', continues };
    const isText = text !== '' && indent < CODE_INDENT && !this.startsBlock(text);
    return { text, kind: isText ? 'text' : 'other', continues };
  }

  private startsBlock(text: string): boolean {
    const fence = FENCE.exec(text)?.[1];
    const rawEnd = text[0] === '<' ? RAW_BLOCKS.find(([start]) => start.test(text))?.[1] : undefined;
    if (fence) this.rawEnd = new RegExp(`^${fence[0]}{${fence.length},}[ \\t]*$`);
    else if (!rawEnd?.test(text)) this.rawEnd = rawEnd;
    return !!fence || !!rawEnd || THEMATIC_BREAK.test(text) || HTML_BLOCK.test(text);
  }
}
