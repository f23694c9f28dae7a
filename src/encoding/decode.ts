import { isAscii } from 'node:buffer';
import type { Events } from '../base/events.js';
import type { Input, SeekableFile } from '../base/io/input.js';
import { sourceAt, watched } from '../base/io/input.js';
import { Lookahead } from '../base/io/lookahead.js';
import type { ByteSource } from '../base/io/source.js';
import type { TextFacts, TextInput } from '../base/io/text.js';
import type { Options } from '../base/options.js';
import { createDecoder } from './decoders.js';
import { openingEncoding, tellGuess } from './opening.js';
import { transcodedSource } from './transcode.js';
import { NARROW_START, startsNarrow, WIDE_EVIDENCE } from './unicode.js';
import { guessedDecoder, judgeEncoding, provesUtf8, VERDICT_SIZE } from './verdict.js';

const holdsLineEnd = (bytes: Buffer): boolean => bytes.includes(0x0a) || bytes.includes(0x0d);
const countLineEnds = (bytes: Buffer): number => bytes.toString('latin1').match(/\r\n?|\n/g)?.length ?? 0;

/** The offset of the first byte beyond ASCII, or the length. */
function asciiEnd(bytes: Uint8Array): number {
  if (isAscii(bytes)) return bytes.length;
  let start = 0;
  while (isAscii(bytes.subarray(start, start + 1024))) start += 1024;
  while (bytes[start] < 0x80) start++;
  return start;
}

/** The last characters before offset `end`: enough to show whether a word ends there. */
const textBefore = (bytes: Uint8Array, end: number): string =>
  String.fromCharCode(...bytes.subarray(Math.max(end - 3, 0), end));

class DecodedInput implements TextInput {
  readonly source: Lookahead;
  parser: TextInput['parser'];
  private isGuessed = false;

  constructor(
    private readonly input: Input,
    private readonly events: Events,
    private settled: string | undefined,
    readonly bomLength: number,
  ) {
    this.source = this.textOf(input.source, true);
  }

  get encoding(): string {
    return this.settled ?? 'utf-8';
  }

  get isVerbatim(): boolean {
    return this.encoding === 'utf-8';
  }

  get isSettled(): boolean {
    return this.settled !== undefined;
  }

  resume(position: number, passedNonAscii: boolean): Lookahead {
    const file = this.input.file as SeekableFile;
    if (passedNonAscii) this.settled ??= 'utf-8';
    const bytes = sourceAt(file, position);
    return this.textOf(new Lookahead(watched(bytes, this.events)), false);
  }

  private decoded(bytes: Lookahead): ByteSource {
    if (this.isVerbatim) return bytes;
    return transcodedSource(bytes, (this.isGuessed ? guessedDecoder : createDecoder)(this.encoding));
  }

  /** Passes ASCII on as it is. The first other byte settles the encoding, wherever the chunks end. */
  private textOf(bytes: Lookahead, isFromStart: boolean): Lookahead {
    if (this.settled === 'utf-8') return bytes;
    let rest = this.isSettled ? this.decoded(bytes) : undefined;
    let [passed, before] = [0, ''];
    const readAscii = async (into: Uint8Array): Promise<number> => {
      const count = await bytes.read(into);
      const end = asciiEnd(into.subarray(0, count));
      passed += end;
      before = (before + textBefore(into, end)).slice(-3);
      if (end < count) bytes.unread(into.subarray(end, count));
      if (end > 0 || count === 0) return end;
      await this.settle(bytes, before, () => this.lineAfter(text.bytes, isFromStart && passed === text.bytes.length));
      rest = this.decoded(bytes);
      return rest.read(into);
    };
    const read: ByteSource['read'] = (into) => (rest ? rest.read(into) : readAscii(into));
    const text: Lookahead = new Lookahead({ read, close: () => bytes.close() }, bytes.pace);
    return text;
  }

  /** The line on which the text ends that has been passed on, of which nobody has read `fetched` yet. */
  private lineAfter(fetched: Buffer, isAllFetched: boolean): number | undefined {
    if (isAllFetched) return 1 + countLineEnds(fetched);
    const { parser } = this;
    return parser && parser.position.line + countLineEnds(Buffer.concat([parser.unread, fetched]));
  }

  private async settle(bytes: Lookahead, before: string, line: () => number | undefined): Promise<void> {
    const seen = provesUtf8(bytes.bytes) ? bytes.bytes : await bytes.fill(VERDICT_SIZE, holdsLineEnd);
    if (this.isSettled) return;
    this.settled = judgeEncoding(seen, bytes.ended, before);
    this.isGuessed = !this.isVerbatim;
    if (this.isGuessed) tellGuess(this.events, this.input.name, this.settled, line());
  }
}

export async function openText(input: Input, options: Options, events: Events): Promise<TextInput> {
  const { source, name } = input;
  let start = await source.fill(NARROW_START, holdsLineEnd);
  if (!startsNarrow(start)) start = await source.fill(WIDE_EVIDENCE, holdsLineEnd);
  const { encoding, bomLength } = openingEncoding(start, name, options, events);
  source.skip(bomLength);
  return new DecodedInput(input, events, encoding, bomLength);
}

/** The same for bytes that are all at hand. */
export function decodeText(
  bytes: Buffer,
  name: string,
  options: Options,
  events: Events,
): TextFacts & { bytes: Buffer } {
  const { encoding: stated, bomLength } = openingEncoding(bytes, name, options, events);
  const body = bytes.subarray(bomLength);
  const end = stated ? 0 : asciiEnd(body);
  const encoding = stated ?? judgeEncoding(body.subarray(end), true, textBefore(body, end));
  if (encoding === 'utf-8') return { bytes: body, encoding, bomLength };
  if (!stated) tellGuess(events, name, encoding, 1 + countLineEnds(body.subarray(0, end)));
  return { bytes: (stated ? createDecoder : guessedDecoder)(encoding)(body, true).utf8, encoding, bomLength };
}
