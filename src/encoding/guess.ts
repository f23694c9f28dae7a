import { createDecoder } from './decoders.js';
import { CANDIDATES, type Candidate } from './languages.js';
import { chardet, iconv } from './libraries.js';
import { findEncoding } from './names.js';

// Each code page is charged the bits that it would take to write the text as that page reads it, in the language
// that suits it best. A table has too few sentences for chardet alone, which only settles close calls.

const EVIDENCE_SIZE = 2048;
const BITS = { ascii: 4.5, katakana: 6.2, symbol: 6.5, common: 7, foreign: 12, rare: 16, undefined: 40, misplaced: 8 };
/** What chardet's full confidence is worth, for each byte beyond ASCII. */
const CHARDET_BITS = 2;
/** Western text that takes no more bits than this for each such byte is in no other script. */
const PLAIN_WESTERN_BITS = 5.5;

const SYMBOLS = '€£¥¢°§«»‘“”„•©®™±µ²³½¼¾×ºª¿¡№،؟';
const JOINERS = '\xa0’´–—…·';

const isLetter = (character: string): boolean => /[\p{L}\p{M}]/u.test(character) && !SYMBOLS.includes(character);
const isAsciiLetter = (character: string): boolean => /[a-z]/i.test(character);
const isVowel = (letter: string): boolean => /^[aeiouyøæœı]/i.test(letter.normalize('NFD'));
const isLatin = (letters: string): boolean => letters[0] < '\u0370';

/** The distinct words that have bytes beyond ASCII: a value that is repeated is no more evidence than one. */
function evidenceIn(bytes: Buffer): Buffer {
  const words = bytes.toString('latin1').match(/(?:[\x81-\xfe]\d[\x81-\xfe]\d|[\x80-\xff][@-~]?|[a-z]){1,256}/gi);
  const telling = [...new Set(words)].filter((word) => /[\x80-\xff]/.test(word)).join(' ');
  const end = telling.indexOf(' ', EVIDENCE_SIZE);
  return Buffer.from(`${end < 0 ? telling : telling.slice(0, end)} `, 'latin1');
}

/** What a letter costs for where it stands, in any language. */
function placeBits(before: string, letter: string, after: string): number {
  let bits = 0;
  if (/\p{Lu}/u.test(letter)) bits += /\p{Ll}/u.test(before) ? BITS.misplaced : /\p{Lu}/u.test(before) ? 0.1 : 1.5;
  else if (/\p{Ll}/u.test(letter) && letter !== 'ß' && /[A-Z]/.test(after)) bits += BITS.misplaced;
  if (/[ςםןךףץة]/.test(letter) && isLetter(after)) bits += BITS.misplaced;
  // Icelandic has it at the start of a word. Elsewhere it is more likely the Turkish letter with the same code.
  if (letter === 'þ' && isLetter(before)) bits += 4;
  const neighbours = [before, after].filter(isLetter);
  if (!isLatin(letter)) return bits + BITS.misplaced * neighbours.filter(isAsciiLetter).length;
  if (before >= '\x80' && isLetter(before)) bits += 4;
  const alike = neighbours.filter((neighbour) => isVowel(neighbour) === isVowel(letter));
  return bits + alike.length * (isVowel(letter) ? 1.5 : 1);
}

function symbolBits(before: string, symbol: string, after: string): number {
  if (symbol === '\ufffd') return BITS.undefined;
  if (JOINERS.includes(symbol)) return BITS.symbol + (before >= '\x80' ? 2 : 0);
  const isInWord = isLetter(before) && isLetter(after);
  return (SYMBOLS.includes(symbol) ? BITS.symbol : BITS.rare) + (isInWord ? BITS.misplaced : 0);
}

function alphabetBits(letters: ReadonlyMap<string, number>, alphabet: string): number {
  const total = [...alphabet].reduce((sum, _, rank) => sum + 1 / (rank + 3), 0);
  let bits = 0;
  for (const [letter, count] of letters) {
    const rank = Math.max(alphabet.indexOf(letter), alphabet.indexOf(letter.toLowerCase()));
    bits += count * (rank < 0 ? BITS.foreign : Math.log2((rank + 3) * total));
  }
  return bits;
}

function ideographBits(character: string, { encoding, blocks = [], common = '' }: Candidate): number {
  if (character === '\ufffd') return BITS.undefined;
  if (common.includes(character)) return BITS.common;
  const bytes = iconv().encode(character, encoding);
  const code = bytes.length === 2 && (bytes[1] > 0xa0 || !/^(?:gb|euc)/.test(encoding)) ? bytes.readUInt16BE() : 0;
  return blocks.find(([first, last]) => code >= first && code <= last)?.[2] ?? BITS.rare + 2;
}

const isHalfWidth = (character: string): boolean => character >= '｡' && character <= 'ﾟ';

/** Half-width katakana that follow only certain others, with their bits there: voicing marks, and small letters. */
const DEPENDENT_KANA: readonly (readonly [kana: RegExp, before: RegExp, bits: number])[] = [
  [/ﾞ/, /[ｳｶ-ﾄﾊ-ﾎ]/, 2],
  [/ﾟ/, /[ﾊ-ﾎ]/, 2],
  [/[ｬ-ｮ]/, /[ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ]/, 4.5],
  [/[ｧ-ｰﾝ]/, /[ｦ-ﾟ]/, 4.5],
];

function katakanaBits(before: string, kana: string): number {
  const rule = DEPENDENT_KANA.find(([kind]) => kind.test(kana));
  if (rule) return rule[1].test(before) ? rule[2] : BITS.rare;
  return kana < 'ｱ' ? BITS.foreign : BITS.katakana;
}

function textBits(evidence: Buffer, candidate: Candidate): number {
  const { encoding, alphabets } = candidate;
  const characters = [...createDecoder(encoding)(evidence, true).utf8.toString()];
  const letters = new Map<string, number>();
  let bits = 0;
  for (const [index, character] of characters.entries()) {
    const [before, after] = [characters[index - 1] ?? ' ', characters[index + 1] ?? ' '];
    if (character < '\x80') bits += character === ' ' ? 0 : BITS.ascii;
    else if (!alphabets) {
      bits += isHalfWidth(character) ? katakanaBits(before, character) : ideographBits(character, candidate);
      bits += 3 * [before, after].filter(isAsciiLetter).length;
    } else if (!isLetter(character)) bits += symbolBits(before, character, after);
    else {
      bits += placeBits(before, character, after);
      letters.set(character, (letters.get(character) ?? 0) + 1);
    }
  }
  return bits + Math.min(...(alphabets ?? ['']).map((alphabet) => alphabetBits(letters, alphabet)));
}

/** Whether the bytes beyond ASCII come a few at a time, inside Latin words. Text that was garbled once is like that. */
function isInLatinWords(evidence: Buffer): boolean {
  const words = evidence.toString('latin1').trimEnd().split(' ');
  const latin = words.filter((word) => /(?<![\x80-\xff])[A-Za-z][a-z]/.test(word) && !/[\x80-\xff]{4}/.test(word));
  return 3 * latin.length > 2 * words.length;
}

/** Whether every run of bytes beyond ASCII is inside a Latin word, or is short and beside one, as a garbled mark is. */
function isAmongLatinWords(text: string): boolean {
  const garbled =
    /(?<=[A-Za-z][a-z] ?)[\x80-\xff]{1,3}(?![\x80-\xff]|[@-~][\x80-\xff])|(?<=[A-Za-z][a-z])[\x80-\xff]+(?=[a-z])|(?<=\b[A-Za-z])[\x80-\xff]{1,3}(?=[a-z])/g;
  return !/[\x80-\xff]/.test(text.replace(garbled, ''));
}

/** The code page that `bytes` are most likely in, after the ASCII text `before`. Windows-1252 has a head start. */
export function guessCodePage(bytes: Buffer, before: string): string {
  const evidence = evidenceIn(bytes);
  const highBytes = evidence.filter((byte) => byte >= 0x80).length;
  const asciiBits = BITS.ascii * evidence.filter((byte) => byte > 0x20 && byte < 0x80).length;
  const [western] = CANDIDATES;
  const isLatinScript = textBits(evidence, western) - asciiBits <= PLAIN_WESTERN_BITS * highBytes;
  const hasLatinWords = isInLatinWords(evidence) || isAmongLatinWords(before + bytes.toString('latin1'));
  // English that was typed on a Chinese or Japanese system has that code page's quotes and dashes.
  const addsOnlyMarks = (encoding: string): boolean =>
    /^[\0-\x7f\u2010-\u2026]*$/.test(createDecoder(encoding)(evidence, true).utf8.toString());
  const isPossible = ({ encoding, alphabets }: Candidate): boolean =>
    (alphabets && isLatin(alphabets[0])) || (!isLatinScript && (!hasLatinWords || addsOnlyMarks(encoding)));
  // Slight advantages add up over a long text, so the head start grows with it.
  const doubt = 1 + highBytes / 80;
  const ranking = CANDIDATES.filter(isPossible)
    .map((candidate) => ({ candidate, bits: candidate.handicap * doubt + textBits(evidence, candidate) }))
    .sort((a, b) => a.bits - b.bits);
  const close = ranking.filter(({ bits }) => bits < ranking[0].bits + CHARDET_BITS * highBytes);
  if (close.length > 1 && close.every(({ candidate }) => candidate.blocks)) {
    for (const { name, confidence } of chardet().analyse(evidence)) {
      const entry = close.find(({ candidate }) => candidate.encoding === findEncoding(name));
      if (entry) entry.bits -= (CHARDET_BITS * highBytes * confidence) / 100;
    }
    close.sort((a, b) => a.bits - b.bits);
  }
  return (close[0] ?? ranking[0]).candidate.encoding;
}
