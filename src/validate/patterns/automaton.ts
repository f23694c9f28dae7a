// Turns RE2's program for a pattern into a table that the check kernel walks, a byte at a time.
import type { RE2JS } from 're2js';
import { Automaton } from '../../kernel/assembly/check/rule.js';

/** An instruction of re2js's program, which its types leave open. */
interface Instruction {
  op: number;
  out: number;
  arg: number;
  matchRune(code: number): boolean;
}

const Op = { Alt: 1, AltMatch: 2, Capture: 3, Assert: 4, Match: 6, Nop: 7, Rune: 8, AnyButLineFeed: 11 } as const;
/** The assertions that hold at the start and at the end of a text: those of a line, and those of the text. */
const [AT_START, AT_END] = [1 | 4, 2 | 8];
/** Building stops after this many steps, which leaves the rest of a huge pattern to plain code. */
const MOST_STEPS = 2_000_000;

/**
 * Fills and returns `table`, which is all zeros, with a deterministic automaton that accepts only whole matches. It need not
 * accept them all: text beyond ASCII, word boundaries and states past the last one lead to the dead state 0.
 */
export function writeAutomaton(table: Uint8Array, pattern: RE2JS): Uint8Array {
  const { inst: program, start } = pattern.re2().prog as { inst: Instruction[]; start: number };
  let steps = 0;

  /** The instructions that are reached from `entries` without reading a character. */
  function closure(entries: readonly number[], assertions: number): number[] {
    const reached = new Set(entries);
    for (const at of reached) {
      const { op, out, arg } = program[at];
      const isFork = op === Op.Alt || op === Op.AltMatch;
      if (isFork) reached.add(arg);
      if (isFork || op === Op.Capture || op === Op.Nop || (op === Op.Assert && !(arg & ~assertions))) reached.add(out);
    }
    steps += reached.size;
    return [...reached];
  }

  const states: number[][] = [[], [start]];
  const numbers = new Map([['', 0]]);
  for (let state = Automaton.Start; state < states.length && steps < MOST_STEPS; state++) {
    const assertions = state === Automaton.Start ? AT_START : 0;
    const row = state * Automaton.RowSize;
    const accepts = closure(states[state], assertions | AT_END).some((at) => program[at].op === Op.Match);
    table[row + Automaton.Accepts] = Number(accepts);
    const readers = closure(states[state], assertions)
      .map((at) => program[at])
      .filter(({ op }) => op >= Op.Rune && op <= Op.AnyButLineFeed);
    for (let code = 0; code < 0x80; code++) {
      const targets = new Set(readers.filter((reader) => reader.matchRune(code)).map(({ out }) => out));
      const entries = [...targets].sort((a, b) => a - b);
      const key = entries.join();
      if (!numbers.has(key) && states.length < Automaton.States) numbers.set(key, states.push(entries) - 1);
      table[row + code] = numbers.get(key) ?? 0;
    }
    steps += 0x80 * readers.length;
  }
  return table;
}

/** The texts of one length whose characters each lie between those of two others. */
export interface Template {
  lowest: string;
  highest: string;
}

/** A template of `shortest` to `longest` places whose texts the automaton all accepts, as `[A-Z]{2}-\d{4}` has one. */
export function acceptedTemplate(table: Uint8Array, shortest: number, longest: number): Template | undefined {
  let [lowest, highest] = ['', ''];
  for (let state: number = Automaton.Start; state !== 0 && lowest.length <= longest; ) {
    const row = table.subarray(state * Automaton.RowSize);
    if (row[Automaton.Accepts] && lowest.length >= shortest) return { lowest, highest };
    // The widest range of characters that all lead to one state.
    let [low, high] = [0x80, 0x7f];
    for (let from = 0, to = 0; to < 0x80; to++) {
      if (row[to] !== row[from]) from = to;
      if (row[to] !== 0 && to - from > high - low) [low, high] = [from, to];
    }
    lowest += String.fromCharCode(low);
    highest += String.fromCharCode(high);
    state = row[low];
  }
  return undefined;
}
