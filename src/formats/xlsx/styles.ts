/** The most decimals that a number format can show. */
export const MAX_DECIMALS = 30;

const decimals = (count: number): string => (count === 0 ? '' : `.${'0'.repeat(count)}`);
const upTo = (most: number, code: string): string[] =>
  Array.from({ length: most + 1 }, (_, count) => code + decimals(count));

/** Styles are numbered: text with each mix of `Literal` and `Wrapped`, then the header, then each number format. */
const TEXT_STYLES = 4;
const DATE_FORMATS = ['yyyy\\-mm\\-dd'];
const DATETIME_FORMATS = upTo(3, 'yyyy\\-mm\\-dd\\ hh:mm:ss');
const TIME_FORMATS = upTo(3, 'hh:mm:ss');
const FORMATS = [...DATE_FORMATS, ...DATETIME_FORMATS, ...TIME_FORMATS, ...upTo(MAX_DECIMALS, '0')];
const FIRST_CUSTOM_FORMAT_ID = 164;

const styleOf = (code: string): number => TEXT_STYLES + 1 + FORMATS.indexOf(code);

/** The cell styles of a written workbook. To `DateTime`, `Time` and `Fixed`, add the number of decimals. */
export const Style = {
  General: 0,
  /** A bit for text that must not turn into a number or a formula when someone edits the cell. */
  Literal: 1,
  /** A bit for text with line breaks, which a spreadsheet shows only if the cell wraps. */
  Wrapped: 2,
  Header: TEXT_STYLES,
  Date: styleOf(DATE_FORMATS[0]),
  DateTime: styleOf(DATETIME_FORMATS[0]),
  Time: styleOf(TIME_FORMATS[0]),
  Fixed: styleOf('0'),
} as const;

function list(name: string, items: readonly string[]): string {
  return `<${name} count="${items.length}">${items.join('')}</${name}>`;
}

function cellStyle({ format = 0, font = 0, attributes = '', content = '' }): string {
  return `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0"${attributes}>${content}</xf>`;
}

function textStyle(flags: number): string {
  const literal = flags & Style.Literal ? ' quotePrefix="1"' : '';
  if (!(flags & Style.Wrapped)) return cellStyle({ attributes: literal });
  return cellStyle({ attributes: `${literal} applyAlignment="1"`, content: '<alignment wrapText="1"/>' });
}

/** The content of the `styleSheet` element. */
export function styleSheet(): string {
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`;
  const fill = (pattern: string): string => `<fill><patternFill patternType="${pattern}"/></fill>`;
  const ids = FORMATS.map((_, index) => FIRST_CUSTOM_FORMAT_ID + index);
  return [
    list(
      'numFmts',
      FORMATS.map((code, index) => `<numFmt numFmtId="${ids[index]}" formatCode="${code}"/>`),
    ),
    list('fonts', [font(''), font('<b/>')]),
    // Excel reserves the first two fills.
    list('fills', [fill('none'), fill('gray125')]),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', [
      ...Array.from({ length: TEXT_STYLES }, (_, flags) => textStyle(flags)),
      cellStyle({ font: 1, attributes: ' quotePrefix="1" applyFont="1"' }),
      ...ids.map((format) => cellStyle({ format, attributes: ' applyNumberFormat="1"' })),
    ]),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ].join('');
}
