/** A code page that can be guessed. */
export interface Candidate {
  encoding: string;
  /** How much less likely than Windows-1252 it is before any text is seen, in bits. */
  handicap: number;
  /** For each language written in it: its letters beyond ASCII, in lower case and roughly the commonest first. */
  alphabets?: readonly string[];
  /** For Chinese, Japanese and Korean: the ranges of two-byte codes in everyday use, each with a character's bits. */
  blocks?: readonly (readonly [first: number, last: number, bits: number])[];
  /** The characters that such text and its headers use most. */
  common?: string;
}

/** The first is for names from all over, in one file. */
const WESTERN = [
  'éüáöäíóèçñãåøúàßêôæâëïîõûòùìœšžýðþÿ',
  'éèàêçôîâùûëïœ',
  'üäöß',
  'óíáéñúü',
  'ãçéáíóêõúâàô',
  'åäöøæé',
  'äöåéšž',
  'àèùòéì',
  'ðáíóþæöúéøåäüý',
];
const CENTRAL = ['łęąóżśćńź', 'íáéěřýčžšůúňťďó', 'áíčýéžšúľťôňäóďĺŕ', 'éáöőóüíúű', 'ăţîşâ', 'čšžćđ'];
const CYRILLIC = [
  'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё',
  'оаніивртескулдмпязьбгчйхцїжшюєщфґ',
  'аоиентрсвлкдпмзяъгубчцйжщхфшю',
];
const GREEK = ['αοιετνσρκπμηςυλίάόέγδήωχθύφώβξζψϊΐϋ'];
const JAPANESE = 'のーンスルにトをイはラリアしたいるでクてとすがッ日本名年月人大田山中東京都市県金額数品番号氏前住所';

export const CANDIDATES: readonly Candidate[] = [
  { encoding: 'windows-1252', handicap: 0, alphabets: WESTERN },
  { encoding: 'windows-1250', handicap: 12, alphabets: CENTRAL },
  { encoding: 'iso-8859-2', handicap: 14, alphabets: CENTRAL },
  { encoding: 'windows-1254', handicap: 12, alphabets: ['ıüşçğöİâî'] },
  { encoding: 'windows-1257', handicap: 18, alphabets: ['ėšųįžąūčę', 'āēīšūņļžķģč'] },
  { encoding: 'macintosh', handicap: 12, alphabets: WESTERN },
  { encoding: 'cp850', handicap: 16, alphabets: WESTERN },
  { encoding: 'windows-1251', handicap: 10, alphabets: CYRILLIC },
  { encoding: 'koi8-r', handicap: 16, alphabets: CYRILLIC },
  { encoding: 'cp866', handicap: 16, alphabets: CYRILLIC },
  { encoding: 'iso-8859-5', handicap: 20, alphabets: CYRILLIC },
  { encoding: 'windows-1253', handicap: 14, alphabets: GREEK },
  { encoding: 'iso-8859-7', handicap: 16, alphabets: GREEK },
  { encoding: 'windows-1255', handicap: 16, alphabets: ['יוהלארתבמשנםדקעחכפסןטגצזךףץ'] },
  { encoding: 'windows-1256', handicap: 14, alphabets: ['اليمونرتبةدعسفهكقأحجشطصىخإزضذثغئءظآؤ'] },
  { encoding: 'windows-874', handicap: 16, alphabets: ['านรอกเง่มยัวี้ลิสดทตะบปคหแพขจื์ชไุ็ูใโศำซึถณผธษญภฟฐฮฝฉ'] },
  {
    encoding: 'shift_jis',
    handicap: 10,
    blocks: [
      [0x8140, 0x817e, 9],
      [0x824f, 0x8396, 9],
      [0x889f, 0x9872, 12],
    ],
    common: JAPANESE,
  },
  {
    encoding: 'euc-jp',
    handicap: 15,
    blocks: [
      [0xa1a1, 0xa1df, 9],
      [0xa3b0, 0xa5f6, 9],
      [0xb0a1, 0xcfd3, 12.5],
    ],
    common: JAPANESE,
  },
  {
    encoding: 'gb18030',
    handicap: 10,
    blocks: [
      [0xa1a1, 0xa3fe, 10],
      [0xb0a1, 0xd7f9, 12],
    ],
    common: '的一是不在有人中大为上国年日月名称号数量金额时间期市省地姓王李张北京海品类型用文',
  },
  {
    encoding: 'big5',
    handicap: 12,
    blocks: [
      [0xa140, 0xa17e, 9],
      [0xa440, 0xc67e, 12.4],
    ],
    common: '的一是不在有人中大為上國年日月名稱號數量金額時間期市縣地姓王李張陳台北品類型用文',
  },
  {
    encoding: 'euc-kr',
    handicap: 11,
    blocks: [[0xb0a1, 0xc8fe, 11.2]],
    common: '이다는의에을가하고지서로기사리시자도수대한인일정아어스명구번호김울동름주소',
  },
];
