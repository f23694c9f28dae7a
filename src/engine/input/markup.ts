// Recognizes the text formats that are not delimited, such as JSON, HTML and Markdown, by their first lines.
import { CsvjetError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { InputFormat } from '../../base/options.js';

// Each function here judges `head`, the start of an input from its first character that is not white space. `named`
// is the format that the input's name stands for. They return undefined where the content does not settle it.

const isDelimited = (named?: InputFormat): boolean => named === 'csv' || named === 'tsv';

/** The offset after the array or object that starts `line`, or -1 if it is still open. */
function valueEnd(line: string): number {
  let depth = 0;
  for (const { 0: token, index } of line.matchAll(/"(?:[^"\\]|\\.)*"?|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (token[0] !== '"' && --depth === 0) return index + 1;
  }
  return -1;
}

/** A key, or a string in an array. A CSV writer would have put such a cell in quotes. */
const PLAINLY_JSON = /^(?:[[\s]*\{\s*"|\[[[\s]*")/;
/** Brackets, numbers and words that are in order as far as they go, up to a string, a key or the end. */
const MAYBE_JSON =
  /^(?:\{\s*(?:\}|$)|\[[[\s]*(?:(?:-?\d[\d.eE+-]*|true|false|null|\]|\{\s*\})[\]\s]*(?:,[[\s]*|$))*(?:["{]|[-\dtfn]?$))/;

/** Looks no further than the first character of the second line, so that a slow stream is not held up. */
export function jsonFormat(head: string, named?: InputFormat): InputFormat | undefined {
  const [start, line, next] = /^([^\r\n]*)\s*(\S?)/.exec(head) as RegExpExecArray;
  const end = valueEnd(line);
  const isPlain = PLAINLY_JSON.test(start);
  const opening = end >= 0 ? line.slice(0, end) : start.replace(/(?<=[,[] ?)(?:-|t\w*|f\w*|n\w*)$/, '');
  // In a file named as CSV, `[1]` is a cell; only bare brackets outweigh the name.
  const isCell = isDelimited(named) && !/^(?:[[{\s]+|\[\]\s*)$/.test(line);
  if (!isPlain && (isCell || !MAYBE_JSON.test(opening))) return undefined;
  // Anything after the value but another one, or a comma alone, makes it a row's first cell.
  if (end >= 0 && !/^(?: *[[{].*|,?\s*)$/s.test(line.slice(end))) return undefined;
  // A logger may put its settings, as one line of JSON, above its rows.
  if (end >= 0 && (!isPlain || isDelimited(named)) && !/^[[{]?$/.test(next)) return undefined;
  if (named === 'jsonl') return named;
  if (end < 0) return 'json';
  if (next !== '' || line.slice(end).trim() !== '') return 'jsonl';
  // One line alone: a record, unless it is an array of records or it is named as a document.
  return named !== 'json' && /^(?:\{|\[\s*")/.test(line) ? 'jsonl' : 'json';
}

const PROLOGUE = /^(?:<\?[^>]*>\s*|<!--.*?-->\s*)*/s;

/** Whether a usual delimiter splits the first lines alike, and the first of them does not end as markup would. */
function isEvenlyDelimited(head: string): boolean {
  const lines = head.split(/[\r\n]+/, 6).slice(0, -1);
  if (lines.length < 2 || />\s*$/.test(lines[0])) return false;
  const widthsAt = (delimiter: string): number[] =>
    lines.map(
      (line) =>
        line
          .replace(/"[^"]*"/g, '')
          .trimStart()
          .split(delimiter).length,
    );
  return [',', ';', '|', '\t']
    .map(widthsAt)
    .some((widths) => widths.every((width) => width > 1 && width === widths[0]));
}

/** The format of text that starts with a tag: a page, or a workbook in one XML file. */
export function taggedFormat(head: string, file: string, named?: InputFormat): InputFormat | undefined {
  const body = head.replace(PROLOGUE, '');
  if (/^<[^<>]*>[,;|]/.test(body) || (named !== 'html' && isEvenlyDelimited(body))) return undefined;
  if (/^<(?:\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet/.test(body)) return 'xls';
  if (/^<(?:\w+:)?document\s[^<>]*urn:oasis:names:tc:opendocument/.test(body)) return 'ods';
  if (/^<(?:!doctype\s+html|html|head|body|meta)(?:\s[^<>]*)?>(?!\t[^<\t])/i.test(body) && /<[^<]*</.test(body)) {
    return 'html';
  }
  const hasTable = /<table[\s>].*<t[rdh][\s>]/is.test(body);
  const [firstLine] = body.split(/[\r\n]/, 1);
  const isCell = /<\/table>[,;|]|>,\S/i.test(firstLine) && !/>\s*$/.test(firstLine);
  if (hasTable && !isCell && (named === undefined || /^<(?:table|style)[\s>]/i.test(body))) {
    return named === 'markdown' ? undefined : 'html';
  }
  if (/^<\?xml\s+version/.test(head) && /^(?:<|$)/.test(body) && named !== 'html') {
    throw new CsvjetError('source-error', 'this is XML, which csvjet does not read', {
      file,
      hint: `save it as CSV or .xlsx; ${option('from', 'html')} reads XHTML`,
    });
  }
  return undefined;
}

/** A page with its pictures in one file, as browsers and Excel save it. */
export function refuseWebArchive(head: string, file: string): void {
  if (!/^(?:MIME-Version|From): /.test(head) || !/^Content-Type: *multipart\/related/im.test(head)) return;
  throw new CsvjetError('source-error', 'this is a web archive (MHTML), which csvjet does not read', {
    file,
    hint: 'open it in a spreadsheet program or a browser, and save it as .xlsx, CSV or HTML',
  });
}

/** The line of dashes under a table's header. */
const RULE = /^ {0,3}\|?(?:[ \t]*:?-+:?[ \t]*\|)*(?:[ \t]*:?-+:?)?[ \t]*$/;

const cellCount = (line: string): number =>
  line
    .trim()
    .replace(/\\./g, 'x')
    .replace(/^\||\|$/g, '')
    .split('|').length;

export function markdownFormat(head: string, named?: InputFormat): InputFormat | undefined {
  const lines = head.split(/\r\n?|\n/);
  const rule = lines.findIndex((line, at) => at > 0 && line.includes('|') && line.includes('-') && RULE.test(line));
  if (rule < 0 || !lines[rule - 1].includes('|') || cellCount(lines[rule - 1]) !== cellCount(lines[rule])) {
    return undefined;
  }
  // `-|-` is also a row of placeholders in a file delimited by bars.
  if (!/--|:|^\s*\|.*\|\s*$/.test(lines[rule])) return undefined;
  const above = lines.slice(0, rule).join('\n');
  const isInQuotedCell = above.split('"').length % 2 === 0 && /(?:^|[,;\t])"/m.test(above);
  if (isInQuotedCell) return undefined;
  if (rule === 1) return 'markdown';
  return named === undefined && /^\s*$|^#|^```|:\s*$/.test(lines[rule - 2]) ? 'markdown' : undefined;
}

/** Formats of text that csvjet does not read, by how they start. */
const FOREIGN_TEXTS: readonly (readonly [name: string, start: RegExp])[] = [
  ['XML', /^<([a-z_][\w:.-]*)(?:\s[^<>]*)?>\s*<(?!\/)[^<>]+>(?![^\r\n]*<\/\1>[^\r\n]*[\r\n]+\S)/i],
  [
    'SQL',
    /^(?:(?:--.*|\/\*.*)?\r?\n)*(?:CREATE TABLE|INSERT INTO|DROP TABLE|BEGIN TRANSACTION;|PRAGMA \w+=|SET \w+ = .*;)/,
  ],
  ['YAML', /^(?:---\s+)?(?:[\w-]+:\s+)?- [\w-]+: .*\r?\n +[\w-]+: /],
  ['vCard or iCalendar', /^BEGIN:V[A-Z]+\r?\n/],
  ['RTF', /^\{\\rtf/],
];

export function foreignFormat(head: string): string | undefined {
  return FOREIGN_TEXTS.find(([, start]) => start.test(head))?.[0];
}
