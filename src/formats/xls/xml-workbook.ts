// The XML of Excel 2003, which many programs export under the name `.xls`. All sheets are in one document.
import { CsvjetError } from '../../base/errors.js';
import { overLimit } from '../workbook/errors.js';
import { MAX_SHEETS } from '../workbook/limits.js';
import { classifyFormat, GENERAL, type NumberFormat } from '../workbook/number-formats.js';
import type { StoredRows } from '../workbook/stored.js';
import { type Sheet, SheetFacts, type SheetScan, type Workbook } from '../workbook/workbook.js';
import { type Attributes, localName, parsePart, type XmlHandler, type XmlParts } from '../workbook/xml.js';
import { XmlSheet } from './xml-sheet.js';

/** What messages call the document. */
const PART = 'Workbook';
const MAX_STYLES = 65_536;
/** The formats that have a name in place of a code, as far as they bear on values. */
const NAMED_FORMATS: readonly (readonly [name: RegExp, code: string])[] = [
  [/^General Date$/, 'y h'],
  [/^\w+ Date$/, 'y'],
  [/^\w+ Time$/, 'h'],
  [/^Fixed$/, '0.00'],
  [/^(?:General Number|(?:Euro )?Currency|Standard|Percent|Scientific|Yes\/No|True\/False|On\/Off)$/, ''],
];

const unprefixed = (attributes: Attributes): Attributes =>
  Object.fromEntries(Object.entries(attributes).map(([name, value]) => [localName(name), value]));

/** Hands the events inside each worksheet to the parser that `parserFor` gives, and all others to `outside`. */
class WorkbookHandler implements XmlHandler {
  isDone = false;
  sheet?: XmlSheet;
  private position = 0;

  constructor(
    private readonly parserFor: (position: number, attributes: Attributes) => XmlSheet | undefined,
    private readonly lastPosition: number,
    private readonly outside?: Pick<XmlHandler, 'open' | 'text'>,
  ) {}

  get isInRecord(): boolean {
    return this.sheet?.isInRow ?? false;
  }

  get line(): number | undefined {
    return this.sheet?.line;
  }

  open(name: string, given: Attributes): void {
    if (this.isDone) return;
    const attributes = unprefixed(given);
    if (name === 'Worksheet') this.sheet = this.parserFor(++this.position, attributes);
    else this.sheet?.open(name, attributes);
    if (!this.isInRecord) this.outside?.open(name, attributes);
  }

  text(text: string): void {
    (this.isInRecord ? this.sheet : this.outside)?.text?.(text);
  }

  close(name: string): void {
    this.sheet?.close(name);
    this.isDone ||= name === 'Worksheet' && this.position >= this.lastPosition;
  }
}

/** Listing the sheets takes a pass over the whole document, which also finds any fault before a row is read. */
export async function openXmlWorkbook(document: XmlParts): Promise<Workbook> {
  const { file } = document;
  const formats: NumberFormat[] = [GENERAL];
  const styles = new Map<string | undefined, number>();
  const styleOf = (id: string | undefined): number => styles.get(id) ?? 0;
  const sheets: Sheet[] = [];
  const widths: number[] = [];
  const scratch = new SheetFacts(file);

  function scan(position: number): SheetScan {
    const facts = new SheetFacts(file);
    facts.claimedWidth = widths[position - 1];
    async function* rows(): AsyncGenerator<StoredRows> {
      const parser = new XmlSheet(file, facts, styleOf);
      const handler = new WorkbookHandler((at) => (at === position ? parser : undefined), position);
      for await (const _ of parsePart(document, PART, handler)) yield* parser.gathered.drain();
    }
    return { facts, rows };
  }

  function addSheet(position: number, { Name = `Sheet${position}` }: Attributes): XmlSheet {
    if (position > MAX_SHEETS) throw overLimit(file, 'more than 100,000 sheets');
    if (handler.sheet) widths.push(handler.sheet.width);
    sheets.push({ position, name: Name, isHidden: false, scan: () => scan(position) });
    scratch.merges.length = 0;
    return new XmlSheet(file, scratch, styleOf);
  }

  let element = '';
  const handler: WorkbookHandler = new WorkbookHandler(addSheet, Infinity, {
    open(name, { ID, Parent, Format = '' }) {
      element = name;
      if (name === 'Style' && formats.length > MAX_STYLES) throw overLimit(file, 'more than 65,536 styles');
      if (name === 'Style') styles.set(ID ?? '', formats.push(formats[styleOf(Parent)]) - 1);
      if (name !== 'NumberFormat' || formats.length === 1) return;
      formats[formats.length - 1] = classifyFormat(NAMED_FORMATS.find(([named]) => named.test(Format))?.[1] ?? Format);
    },
    text(text) {
      if (element === 'Visible' && text.endsWith('Hidden') && sheets.length > 0)
        sheets[sheets.length - 1].isHidden = true;
    },
  });
  for await (const _ of parsePart(document, PART, handler)) Array.from(handler.sheet?.gathered.drain() ?? []);
  if (!handler.sheet) throw new CsvjetError('source-error', 'this is XML with no worksheet in it', { file });
  widths.push(handler.sheet.width);
  const listed = sheets.map((sheet, index) => ({ ...sheet, hasData: widths[index] > 0 }));
  return { file, sheets: listed, is1904: false, formats: () => formats };
}
