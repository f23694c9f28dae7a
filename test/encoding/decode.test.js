import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { chunksOf } from '../../src/base/io/source.js';
import { decodeText, openText } from '../../src/encoding/decode.js';
import { findEncoding } from '../../src/encoding/names.js';
import { openInput } from '../../src/engine/input/open-input.js';
import { csvjet, folder } from '../support/cli.js';
import { check } from '../support/property.js';
import { convertTable, memoryInput, readTable } from '../support/tables.js';

const raw = (text) => Buffer.from(text, 'latin1');
const codes = (notices) => notices.map(({ code }) => code);

async function textOf(source) {
  const chunks = [];
  for await (const chunk of chunksOf(source)) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

describe.each(['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'])('%s', (encoding) => {
  test.each(['id,t\n1,é😀\ufffd\n', '名前,都市\n山田太郎,東京都千代田区\n'])(
    'is found with or without a mark',
    async (text) => {
      const marked = await convertTable(iconv.encode(text, encoding, { addBOM: true }), {}, { chunkSize: 1 });
      expect(marked).toMatchObject({ text, notices: [] });
      const bare = iconv.encode(text, encoding);
      expect(await convertTable(bare)).toMatchObject({ text, notices: [{ code: 'guessed-encoding', line: 1 }] });
      expect(await convertTable(bare, { encoding: encoding.slice(0, 6) })).toMatchObject({ text, notices: [] });
    },
  );

  test('has a place for half a surrogate pair, and for a cut character', async () => {
    const whole = iconv.encode('a,b\n1,xy', encoding, { addBOM: true });
    const half = Buffer.from(whole);
    half[half.lastIndexOf('x') + (encoding.endsWith('le') ? 1 : -1)] = 0xd8;
    for (const bytes of [half, whole.subarray(0, -1)]) {
      expect((await readTable(bytes)).error).toMatchObject({ code: 'encoding-error', line: 2, field: 2 });
    }
  });
});

test.each([
  ['windows-1252', 'café'],
  ['windows-1252', '£5 €6 25°C m²'],
  ['windows-1252', 'Søren Hélène Müller Peña Åsa João Þóra'],
  ['windows-1252', 'L’ÉTÉ – “déjà”'],
  ['windows-1250', 'Łódź Wrocław Białystok Świętokrzyskie Dąbrowa Elbląg'],
  ['windows-1250', 'Dvořák Němec Jiří Kučera Růžička Přemysl Černý Veselý Zdeněk Kovář'],
  ['iso-8859-2', 'Łódź Wrocław Białystok Świętokrzyskie Dąbrowa Śląsk'],
  ['windows-1254', 'İstanbul Eskişehir Muğla Şanlıurfa Diyarbakır Yılmaz Doğan Çelik Öztürk'],
  ['macintosh', 'Zürich Genève crème brûlée Málaga'],
  ['windows-1251', 'Москва Иванов'],
  ['windows-1251', 'ОПЛАТА ТОВАРОВ И УСЛУГ'],
  ['koi8-r', 'Москва Иванов Новосибирск'],
  ['windows-1253', 'Αθήνα Θεσσαλονίκη Πάτρα'],
  ['windows-1255', 'ירושלים חיפה אשדוד נתניה רחובות הרצליה'],
  ['windows-1256', 'القاهرة الرياض بيروت'],
  ['shift_jis', '東京都 山田太郎 コーヒー 表示'],
  ['euc-jp', '東京都 山田太郎 コーヒー'],
  ['shift_jis', 'ﾔﾏﾀﾞ ｼｮｳﾃﾝ ｽｽﾞｷ ｺｳｷﾞｮｳ'],
  ['shift_jis', 'ﾀﾅｶ ﾅｶﾑﾗ ｲﾄｳ ｷﾑﾗ ﾊﾔｼ'],
  ['windows-1252', 'PeÌ±alosa SuÌÁrez'],
  ['gb18030', 'don’t it’s we’re they’ve isn’t'],
  ['gb18030', 'iPhone手机壳case 华为Mate'],
  ['gb18030', '北京市 上海市 张伟 销售金额'],
  ['big5', '台北市 高雄市 陳志明 銷售金額'],
  ['euc-kr', '서울특별시 부산 김민준 판매금액'],
])('guesses %s for %s, and says so', async (encoding, words) => {
  const text = `id,text\n${words.replace(/(\S+) ?/g, '1,$1\n')}`;
  const { text: read, notices } = await convertTable(iconv.encode(text, encoding));
  expect(read).toBe(text);
  const message = expect.stringContaining(encoding);
  expect(notices).toMatchObject([
    { code: 'guessed-encoding', line: 2, message, hint: expect.stringMatching(/--encoding/) },
  ]);
});

test('guesses when the first such byte comes long after the sample', async () => {
  const { rows, notices } = await readTable(raw(`k,t\r\n${'1,"pla\nin"\r\n'.repeat(5e4)}2,caf\xe9\r\n`));
  expect(rows.at(-1)).toEqual(['2', 'café']);
  expect(notices).toMatchObject([{ code: 'guessed-encoding' }]);
});

test.each([
  ['a stray byte after UTF-8', 'k,t\n1,d\xc3\xa9j\xc3\xa0\n2,caf\xe9\n', {}, 3],
  ['stray bytes before UTF-8', 'k,t\n1,cr\xe8me br\xfbl\xe9e\n2,caf\xc3\xa9\n', {}, 2],
  ['UTF-8 long after a guess', `k,t\n1,caf\xe9\n${'1,plain\n'.repeat(1e4)}2,caf\xc3\xa9\n`, {}, 10003],
  ['a code page under --strict', 'k,t\n1,caf\xe9\n', { strict: true }, 2],
  ['a byte that the code page leaves undefined', 'k,t\n1,\x81\n', { encoding: 'cp1252' }, 2],
  ['a lead byte with no trail', 'k,t\n1,\x93\n2,x\n', { encoding: 'sjis' }, 2],
  ['an unassigned code of GB 18030', 'k,t\n1,\x84\x31\xa5\x30\n', { encoding: 'gb18030' }, 2],
  ['a byte beyond ASCII', 'k,t\n1,\xe9\n', { encoding: 'us-ascii' }, 2],
])('%s is an error with its place', async (_, content, options, line) => {
  expect((await readTable(raw(content), options)).error).toMatchObject({ code: 'encoding-error', line, field: 2 });
});

test('latin1 is ISO 8859-1, and U+FFFD in GB 18030 is a value', async () => {
  expect((await readTable(raw('t\n\x80\n'), { encoding: 'Latin1' })).rows).toEqual([['\x80']]);
  expect((await readTable(raw('t\n\x84\x31\xa4\x37\n'), { encoding: 'gb18030' })).rows).toEqual([['\ufffd']]);
});

test('--encoding overrides a byte order mark, with a notice', async () => {
  const { text, notices } = await convertTable(raw('\xef\xbb\xbfa,b\n1,\xe9\n'), { encoding: 'cp1252' });
  expect([text, codes(notices)]).toEqual(['a,b\n1,é\n', ['ignored-bom']]);
});

test('names have one canonical form, and an unknown one gets a suggestion', () => {
  const names = ['UTF8', 'ucs-2le', 'CP1252', 'l1', 'MacRoman', 'SJIS', 'cp949', 'base64', 'utf-7', 'constructor', ''];
  expect(names.map(findEncoding).join()).toBe('utf-8,utf-16le,windows-1252,iso-8859-1,macintosh,shift_jis,euc-kr,,,,');
  const { status, err } = csvjet(['convert', '--encoding', 'windwos-1251'], { input: 'a\n' });
  expect([status, err]).toEqual([2, expect.stringContaining('did you mean windows-1251?')]);
});

test('valid UTF-8 is never taken for anything else', () =>
  check(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const bytes = Buffer.from(`id,name,city,zip\n${text}`);
      expect(decodeText(bytes, 'test', {}, new Events())).toEqual({ bytes, encoding: 'utf-8', bomLength: 0 });
    }),
  ));

test('any bytes give the same text in any chunks as all at once', () => {
  const piece = fc.constantFrom('a', ',', '\n', '\0', '0', '\xe9', '\xc3\xa9', '\x81', '\xd8', '\xff\xfe', '\x95\x5c');
  const encoding = fc.constantFrom(undefined, undefined, 'utf-16', 'utf-32le', 'sjis', 'gb18030', 'big5', 'euc-jp');
  return check(
    fc.asyncProperty(fc.array(piece, { size: 'medium' }), encoding, fc.nat(6), async (pieces, name, size) => {
      const [bytes, options, events] = [raw(pieces.join('')), { encoding: name }, new Events()];
      const text = await openText(
        await openInput(memoryInput(bytes, { chunkSize: size + 1 }), events),
        options,
        events,
      );
      const streamed = await textOf(text.source);
      expect({ bytes: streamed, encoding: text.encoding, bomLength: text.bomLength }).toEqual(
        decodeText(bytes, 'test', options, events),
      );
    }),
  );
});

test('a reader that seeks may still meet a late guess, unless it has passed UTF-8', async () => {
  const path = `${folder({ 'f.csv': raw('a,b\n1,2\n3,\xe9\n') })}/f.csv`;
  for (const passed of [false, true]) {
    const text = await openText(await openInput({ path }, new Events()), {}, new Events());
    expect(text.isSettled).toBe(false);
    expect(await textOf(text.resume(8, passed))).toEqual(passed ? raw('3,\xe9\n') : Buffer.from('3,é\n'));
    expect(text).toMatchObject({ isSettled: true, isVerbatim: passed });
    await text.source.close();
  }
});

test("a late guess takes its line from the text's parser", async () => {
  const notices = [];
  const [options, events] = [{}, new Events({ notice: (notice) => notices.push(notice) })];
  const text = await openText(await openInput(memoryInput(raw('a,b\n1,2\n3,4\n5,\xe9\n')), events), options, events);
  text.parser = { position: { line: 2 }, unread: raw('1,2\n3,4\n5,') };
  await textOf(text.source);
  expect(notices).toMatchObject([{ line: 4 }]);
});

test.each(['Luis Pe\xcc\xb1a,Reno\nAna Ch\xcc\xc1vez,Waco', 'Jos\xcc\xa9,Reno', 'It was \x89\xdb\xd2 we think,Reno'])(
  'a few garbled bytes in English stay Latin letters: %j',
  async (text) => {
    const { rows } = await readTable(Buffer.from(`name,town\n${text}\n`, 'latin1'));
    expect(rows.join()).toMatch(/^[\0-\u036f\u2000-\u22ff]+Reno/);
  },
);
