// Code pages by the browser's own decoders, in place of iconv-lite, which is 300 KB and could not load synchronously.
import type { CodePages } from '../base/host.js';

/** The upper halves of the usual code pages that browsers lack. */
const UPPER_HALVES: Readonly<Record<string, string>> = {
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  cp852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
};

const MULTI_BYTE = ['shift_jis', 'euc-jp', 'gbk', 'gb18030', 'big5', 'euc-kr'];

/** Other names, without punctuation, by the name that is used here. */
const ALIASES: Readonly<Record<string, string>> = {
  latin1: 'iso88591',
  latin2: 'iso88592',
  latin9: 'iso885915',
  usascii: 'ascii',
  ibm437: 'cp437',
  ibm850: 'cp850',
  ibm852: 'cp852',
  ibm866: 'cp866',
  sjis: 'shiftjis',
  cp932: 'shiftjis',
  windows31j: 'shiftjis',
  cp936: 'gb2312',
  cp949: 'euckr',
  mac: 'macintosh',
  ...Object.fromEntries(
    [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((n) => [`cp${n}`, `windows${n}`]),
  ),
};

/** A name in the spelling of `TextDecoder`. */
function labelOf(name: string): string {
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  return (Object.hasOwn(ALIASES, bare) ? ALIASES[bare] : bare)
    .replace(/^iso8859/, 'iso-8859-')
    .replace(/^(windows|koi8|euc)/, '$1-')
    .replace('shiftjis', 'shift_jis')
    .replace('gb2312', 'gbk')
    .replace('cp950', 'big5');
}

const range = (start: number, end: number): number[] =>
  Array.from({ length: end - start }, (_, index) => start + index);

/** The character of each byte. Browsers read some names as supersets, and give unassigned bytes control codes. */
function singleByteTable(label: string): string {
  const ascii = String.fromCharCode(...range(0, 128));
  const controls = String.fromCharCode(...range(128, 160));
  if (Object.hasOwn(UPPER_HALVES, label)) return ascii + UPPER_HALVES[label];
  if (label === 'ascii') return ascii.padEnd(256, '\ufffd');
  const upper = new TextDecoder(label).decode(Uint8Array.from(range(128, 256)));
  return ascii + (label.startsWith('iso') ? controls + upper.slice(32) : upper.replace(/[\x80-\x9f]/g, '\ufffd'));
}

/** Each character's bytes, found by decoding every code of one or two bytes. The longer codes are left out. */
function invert(label: string): Map<string, number[]> {
  if (!MULTI_BYTE.includes(label))
    return new Map(Array.from(singleByteTable(label), (character, byte) => [character, [byte]]));
  const decoder = new TextDecoder(label);
  // Shift JIS has some characters twice, and the rows from 0xED to 0xEE are not the ones to write.
  const leads =
    label === 'shift_jis' ? [...range(0x81, 0xed), ...range(0xef, 0xff)] : [...range(0xa1, 0xff), ...range(0x81, 0xa1)];
  const pairs = leads.flatMap((lead) => range(0x40, 0xff).map((trail) => [lead, trail]));
  const codes = new Map<string, number[]>();
  for (const code of [...range(0, 256).map((byte) => [byte]), ...pairs]) {
    const character = decoder.decode(Uint8Array.from(code));
    if (!codes.has(character)) codes.set(character, code);
  }
  return codes;
}

const inverses = new Map<string, Map<string, number[]>>();

function encodeUtf32(text: string, isLittleEndian: boolean): Buffer {
  const characters = [...text];
  const view = new DataView(new ArrayBuffer(4 * characters.length));
  for (const [index, character] of characters.entries())
    view.setUint32(4 * index, character.codePointAt(0) as number, isLittleEndian);
  return Buffer.from(view.buffer);
}

export const codePages: CodePages = {
  encodings: ALIASES,
  encodingExists(name) {
    const label = labelOf(name);
    if (Object.hasOwn(UPPER_HALVES, label) || label === 'ascii') return true;
    try {
      // Under any other name, the engine would not know a multi-byte encoding for one.
      return new TextDecoder(label).encoding === label || /^(?:iso-8859-|cp866)/.test(label);
    } catch {
      return false;
    }
  },
  decode(bytes, encoding) {
    const label = labelOf(encoding);
    if (MULTI_BYTE.includes(label)) return new TextDecoder(label).decode(bytes);
    const table = singleByteTable(label);
    return Array.from(bytes, (byte) => table[byte]).join('');
  },
  encode(text, encoding) {
    if (encoding.startsWith('utf-32')) return encodeUtf32(text, encoding.endsWith('le'));
    const codes = inverses.get(encoding) ?? invert(labelOf(encoding));
    inverses.set(encoding, codes);
    return Buffer.from([...text].flatMap((character) => (character !== '\ufffd' && codes.get(character)) || 0x3f));
  },
  getDecoder(encoding) {
    const decoder = new TextDecoder(labelOf(encoding));
    const marked = (text: string): string => text.replaceAll('\ufffd', stream.defaultCharUnicode);
    const stream = {
      defaultCharUnicode: '\ufffd',
      write: (bytes: Buffer) => marked(decoder.decode(bytes, { stream: true })),
      end: () => marked(decoder.decode()),
    };
    return stream;
  },
};
