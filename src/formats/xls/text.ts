import { isAscii, isUtf8 } from 'node:buffer';
import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { iconv } from '../../encoding/libraries.js';
import { findEncoding, requireEncoding } from '../../encoding/names.js';
import { tellGuess } from '../../encoding/opening.js';
import type { Records } from './records.js';

/** Code pages that are not known as `cp` and their number. */
const NAMED_PAGES: Record<number, string> = {
  367: 'ascii',
  10000: 'macintosh',
  10006: 'macgreek',
  10007: 'maccyrillic',
  10029: 'maccenteuro',
  32768: 'macintosh',
  32769: 'windows-1252',
  65001: 'utf-8',
};
/** The code pages of the character sets of Windows fonts. */
const FONT_PAGES: Record<number, number> = {
  128: 932,
  129: 949,
  134: 936,
  136: 950,
  161: 1253,
  162: 1254,
  163: 1258,
  177: 1255,
  178: 1256,
  186: 1257,
  204: 1251,
  222: 874,
  238: 1250,
};
/** What BIFF8 states, whose strings need no code page. Some programs copy it into older files. */
const UTF16_PAGE = 1200;

/** Reads a workbook's strings: Unicode in BIFF8, and bytes in a code page before that. */
export class TextReader {
  codePage = UTF16_PAGE;
  /** That of the first font, which is the best clue where no code page is stated. */
  characterSet?: number;

  constructor(
    private readonly version: number,
    private readonly options: Options,
    private readonly events: Events,
  ) {}

  /** The string whose length has just been read. */
  read(records: Records, length: number): string {
    if (this.version === 8) return records.unicodeString(length);
    const bytes = records.take(length);
    if (isAscii(bytes)) return bytes.toString('latin1');
    const { file, line } = records;
    const encoding = this.encoding(bytes, file);
    const text = encoding === undefined ? undefined : iconv().decode(bytes, encoding);
    if (text !== undefined && !text.includes('\ufffd')) return text;
    const message = `the workbook has text that is not valid in ${encoding ?? `its code page, ${this.codePage}`}`;
    throw new CsvjetError('encoding-error', message, { file, line, hint: `${option('encoding')} names the right one` });
  }

  private encoding(bytes: Buffer, file: string): string | undefined {
    const { codePage, options } = this;
    if (options.encoding !== undefined) return requireEncoding(options.encoding, option('encoding'));
    if (codePage !== UTF16_PAGE) return findEncoding(NAMED_PAGES[codePage] ?? `cp${codePage}`);
    if (isUtf8(bytes)) return 'utf-8';
    const guess = findEncoding(`cp${FONT_PAGES[this.characterSet ?? 0] ?? 1252}`);
    if (guess) tellGuess(this.events, file, guess);
    return guess;
  }
}
