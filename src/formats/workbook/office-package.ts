import { quoted } from '../../base/text.js';
import type { Archive } from './archive.js';
import { damaged, overLimit } from './errors.js';
import { MAX_SHEETS } from './limits.js';
import type { NumberFormat } from './number-formats.js';
import { type ParseStrings, SharedStrings } from './shared-strings.js';
import type { Sheet, SheetScan, Workbook } from './workbook.js';
import { parseDescription } from './xml.js';

interface Relationship {
  /** The last word of the type's address, which strict and transitional OOXML share. */
  type: string;
  part: string;
}

const SHEETS_WITHOUT_CELLS = ['chartsheet', 'dialogsheet'];

/** The part that `target` names, from the folder of the part that refers to it. */
function resolvePart(folder: string, target: string): string {
  const names: string[] = [];
  for (const name of (/^[\\/]/.test(target) ? target : folder + target).split(/[\\/]/)) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return names.join('/');
}

/** What a part refers to, by id. The part `''` is the archive itself. */
async function readRelationships(archive: Archive, source: string): Promise<Map<string, Relationship>> {
  const folder = source.slice(0, source.lastIndexOf('/') + 1);
  const list = `${folder}_rels/${source.slice(folder.length)}.rels`;
  const relationships = new Map<string, Relationship>();
  if (!archive.has(list)) return relationships;
  await parseDescription(archive, list, {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name !== 'Relationship') return;
      relationships.set(Id, { type: Type.slice(Type.lastIndexOf('/') + 1), part: resolvePart(folder, Target) });
    },
  });
  return relationships;
}

/** Some programs refer to a part that they had no need to write, and some leave out the reference to a usual one. */
function findPart(archive: Archive, among: Map<string, Relationship>, type: string, usual: string): string | undefined {
  const named = [...among.values()].find((relationship) => relationship.type === type);
  return [named?.part, usual].find((part) => part !== undefined && archive.has(part));
}

/** How the parts of an xlsx or xlsb workbook are found, which is the same for both. */
export class OfficePackage {
  private readonly sheets: Sheet[] = [];
  private readonly stylesPart?: string;
  private readonly stringsPart?: string;

  private constructor(
    private readonly archive: Archive,
    readonly workbookPart: string,
    private readonly relationships: Map<string, Relationship>,
    extension: string,
  ) {
    this.stylesPart = findPart(archive, relationships, 'styles', `xl/styles.${extension}`);
    this.stringsPart = findPart(archive, relationships, 'sharedStrings', `xl/sharedStrings.${extension}`);
  }

  static async open(archive: Archive, extension: 'xml' | 'bin'): Promise<OfficePackage> {
    const main = findPart(archive, await readRelationships(archive, ''), 'officeDocument', `xl/workbook.${extension}`);
    if (main === undefined || main.endsWith('.bin') !== (extension === 'bin')) throw archive.notAWorkbook();
    return new OfficePackage(archive, main, await readRelationships(archive, main), extension);
  }

  /** Adds a tab that the workbook part lists. The macro modules of old workbooks are listed with an empty id. */
  addSheet(name: string, id: string, isHidden: boolean, scan: (part: string) => SheetScan): void {
    const { file } = this.archive;
    const target = this.relationships.get(id);
    if (id !== '' && !target) throw damaged(file, `the sheet ${quoted(name)} is missing`);
    const hasCells = target && !SHEETS_WITHOUT_CELLS.includes(target.type);
    const position = this.sheets.length + 1;
    if (position > MAX_SHEETS) throw overLimit(file, 'more than 100,000 sheets');
    this.sheets.push({ position, name, isHidden, scan: hasCells ? () => scan(target.part) : undefined });
  }

  /** The workbook of the sheets that have been added, given the format's readers of styles and of shared strings. */
  workbook(
    is1904: boolean,
    readFormats: (archive: Archive, part: string) => Promise<NumberFormat[]>,
    stringsParser: (archive: Archive, part: string) => ParseStrings,
  ): Workbook {
    const { archive, sheets, stylesPart, stringsPart } = this;
    const { file } = archive;
    if (sheets.length === 0) throw damaged(file, 'it lists no sheets');
    const strings = (part: string) => () =>
      SharedStrings.open(file, archive.sizeOf(part), stringsParser(archive, part));
    return {
      file,
      sheets,
      is1904,
      formats: () => (stylesPart === undefined ? [] : readFormats(archive, stylesPart)),
      strings: stringsPart === undefined ? undefined : strings(stringsPart),
      close: () => archive.close(),
    };
  }
}
