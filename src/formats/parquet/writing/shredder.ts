// Takes lists and maps, which the reader gave as compact JSON, apart into their stored columns again.
import { grownArray } from '../../../base/bytes.js';
import { Kind } from '../../../base/table/batch.js';
import { isScalar, type Shape } from '../nesting.js';
import { TextBuffer } from '../reading/texts.js';
import type { StoredType } from '../stored-type.js';
import type { Chunk } from './chunk.js';
import type { Leaf } from './pages.js';
import { Unfit } from './plain.js';

/** Past this many different values, a stored column stops looking for equal ones. */
const MOST_SHARED = 1 << 15;

/** Gathers one stored column. */
class LeafCollector {
  private ids = new Int32Array(0);
  private repetitions = new Int32Array(0);
  private slots = 0;
  private entries = 0;
  private readonly known = new Map<string, number>();
  private readonly out = new TextBuffer();

  constructor(
    private readonly stored: StoredType,
    readonly definition: number,
    private readonly repetition: number,
  ) {}

  addSlot(id: number, repetition: number): void {
    this.ids = grownArray(this.ids, this.slots + 1);
    this.repetitions = grownArray(this.repetitions, this.slots + 1);
    this.ids[this.slots] = id;
    this.repetitions[this.slots++] = repetition;
  }

  entryOf(json: string): number {
    const entry = this.known.get(json);
    if (entry !== undefined) return entry;
    if (this.entries < MOST_SHARED) this.known.set(json, this.entries);
    const isString = json[0] === '"' && this.stored.name !== 'json';
    this.out.text(isString ? JSON.parse(json) : json);
    this.out.end(isString ? Kind.String : json === 'true' || json === 'false' ? Kind.Boolean : Kind.Number);
    return this.entries++;
  }

  take(): Leaf {
    const { stored, definition, repetition, slots } = this;
    const texts = this.out.take();
    const chunk = { ids: this.ids.subarray(0, slots), kinds: texts.kinds.subarray(0, this.entries), texts };
    return { chunk, stored, definition, repetition, repetitions: this.repetitions.subarray(0, slots) };
  }
}

/** Reads the next value into `leaves`. Its first slot in each gets the given repetition level. */
interface Part {
  leaves: LeafCollector[];
  read(repetition: number): void;
}

const BARE_KEYS = ['integer', 'float', 'decimal', 'boolean', 'list', 'map', 'struct'];

/** Marks a value as missing: the levels reach `definition` and no further. */
function addAbsent(leaves: readonly LeafCollector[], definition: number, repetition: number): void {
  for (const leaf of leaves) leaf.addSlot(definition - leaf.definition, repetition);
}

class Shredder {
  json = '';
  at = 0;

  /** A value that may be null, in a parent that has the given levels. */
  optional(shape: Shape, definition: number, depth: number): Part {
    const { leaves, read } = this.present(shape, definition + 1, depth);
    return { leaves, read: (level) => (this.skip('null') ? addAbsent(leaves, definition, level) : read(level)) };
  }

  private present(shape: Shape, definition: number, depth: number): Part {
    if (isScalar(shape)) {
      const leaf = new LeafCollector(shape, definition, depth);
      return { leaves: [leaf], read: (level) => leaf.addSlot(leaf.entryOf(this.value()), level) };
    }
    if (shape.name === 'struct') return this.struct(shape.fields, definition, depth);
    const isList = shape.name === 'list';
    const { leaves, read } = isList
      ? this.optional(shape.item, definition + 1, depth + 1)
      : this.pair(shape.key, shape.value, definition + 1, depth + 1);
    const [open, close] = isList ? '[]' : '{}';
    const readAll = (level: number): void => {
      this.expect(open);
      if (this.json[this.at] === close) addAbsent(leaves, definition, level);
      else for (read(level); this.skip(','); ) read(depth + 1);
      this.expect(close);
    };
    return { leaves, read: readAll };
  }

  private struct(fields: [string, Shape][], definition: number, depth: number): Part {
    const members = fields.map(([, shape]) => this.optional(shape, definition, depth));
    const keys = fields.map(([name], index) => `${index === 0 ? '{' : ','}${JSON.stringify(name)}:`);
    const read = (level: number): void => {
      for (const [index, member] of members.entries()) {
        this.expect(keys[index]);
        member.read(level);
      }
      this.expect('}');
    };
    return { leaves: members.flatMap(({ leaves }) => leaves), read };
  }

  private pair(keyShape: Shape, valueShape: Shape, definition: number, depth: number): Part {
    const [key, value] = [this.present(keyShape, definition, depth), this.optional(valueShape, definition, depth)];
    const read = (level: number): void => {
      // A key that is no string was put in quotes. NaN and the infinities are strings anywhere.
      const text = this.value();
      const { json, at } = this;
      this.json = BARE_KEYS.includes(keyShape.name) && !/^"-?[NI]/.test(text) ? JSON.parse(text) : text;
      this.at = 0;
      key.read(level);
      [this.json, this.at] = [json, at];
      this.expect(':');
      value.read(level);
    };
    return { leaves: [...key.leaves, ...value.leaves], read };
  }

  /** The text of the next value, of any type. */
  private value(): string {
    const { json, at: start } = this;
    let at = start;
    for (let depth = 0; at < json.length && (depth > 0 || !',:]}'.includes(json[at])); at++) {
      if (json[at] === '"') for (at++; at < json.length && json[at] !== '"'; at++) at += json[at] === '\\' ? 1 : 0;
      else if (json[at] === '[' || json[at] === '{') depth++;
      else if (json[at] === ']' || json[at] === '}') depth--;
    }
    this.at = at;
    return json.slice(start, at);
  }

  private skip(text: string): boolean {
    const isNext = this.json.startsWith(text, this.at);
    if (isNext) this.at += text.length;
    return isNext;
  }

  private expect(text: string): void {
    if (!this.skip(text)) throw new Unfit('a value does not have the shape of its column');
  }
}

/** The stored columns of a chunk whose column lies in so many structs. Throws `Unfit` for a value of another shape. */
export function shred({ ids, texts }: Chunk, shape: Shape, structs: number): Leaf[] {
  const shredder = new Shredder();
  const { leaves, read } = shredder.optional(shape, structs, 0);
  for (const id of ids) {
    if (id < 0) addAbsent(leaves, structs - ~id, 0);
    else {
      shredder.json = texts.bytes.toString('utf8', texts.starts[id], texts.ends[id]);
      shredder.at = 0;
      read(0);
    }
  }
  return leaves.map((leaf) => leaf.take());
}
