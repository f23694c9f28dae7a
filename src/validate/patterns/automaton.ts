// Writes out a pattern's automaton as a table that the check kernel walks, a byte at a time.
import { Automaton } from '../../kernel/assembly/check/rule.js';
import { Matcher } from '../../values/patterns/matcher.js';

/** Building stops once the states are this large, which leaves the rest of a huge pattern to plain code. */
const MOST_REMEMBERED = 80_000;

/**
 * Fills and returns `table`, which is all zeros, with a deterministic automaton that accepts only whole matches. It need
 * not accept them all: text beyond ASCII and states past the last one lead to the dead state 0.
 */
export function writeAutomaton(table: Uint8Array, { graph }: Matcher): Uint8Array {
  const matcher = new Matcher(graph);
  for (let state: number = Automaton.Start, last = state; state <= last; state++) {
    const row = state * Automaton.RowSize;
    table[row + Automaton.Accepts] = Number(matcher.matchesAtEnd(state));
    for (let code = 0; code < 0x80 && matcher.remembered < MOST_REMEMBERED; code++) {
      const next = matcher.learn(state, code);
      table[row + code] = next > 0 && next < Automaton.States ? next : 0;
      last = Math.max(last, table[row + code]);
    }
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
