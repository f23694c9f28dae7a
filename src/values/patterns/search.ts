import { type PatternGraph, Side, type Step, sideOf } from './graph.js';

/** The most pairs of a fork and a place that one text may have: 128 MiB of bits. */
const MOST_VISITS = 2 ** 30;

/** The start and the end of a match in its text, and then those of each group; -1 for a group that took no part. */
export type Captures = number[];

/**
 * Finds the matches in a text that do not overlap, with their groups. It tries the ways through the pattern in order of
 * preference, as a backtracking engine does, but never tries a fork twice at one place, so the time stays linear.
 * Undefined if the text and the pattern together are too large for a record of that.
 */
export function searchAll(graph: PatternGraph, text: string): Iterable<Captures> | undefined {
  return graph.forks * text.length > MOST_VISITS ? undefined : matches(graph, text);
}

function* matches({ start, goal, forks, groups }: PatternGraph, text: string): Generator<Captures> {
  const placeSize = Math.ceil(forks / 8);
  const visited = new Uint8Array(placeSize * (text.length + 1));
  const captures: Captures = new Array(2 * groups + 2).fill(-1);
  /** Pairs of a step and a place still to try, or of a capture's index and the value to give back to it. */
  const stack: (Step | number)[] = [];
  const side = (at: number): number => (at < 0 || at >= text.length ? Side.Edge : sideOf(text[at]));

  function matchAt(from: number): number {
    for (stack.push(start, from); stack.length > 0; ) {
      let at = stack.pop() as number;
      let step = stack.pop() as Step | number;
      if (typeof step === 'number') captures[step] = at;
      for (; typeof step !== 'number'; step = step.next[0]) {
        if (step === goal) return at;
        if (step.takes) {
          const code = text.codePointAt(at);
          if (code === undefined || !step.takes(code)) break;
          at += code > 0xffff ? 2 : 1;
        } else if (step.fork >= 0) {
          const [byte, bit] = [at * placeSize + (step.fork >> 3), 1 << (step.fork & 7)];
          if (visited[byte] & bit) break;
          visited[byte] |= bit;
          for (let way = step.next.length - 1; way > 0; way--) stack.push(step.next[way], at);
        } else if (step.saves >= 0) {
          stack.push(step.saves, captures[step.saves]);
          captures[step.saves] = at;
        } else if (step.holds?.(side(at - 1), side(at)) === false) break;
      }
    }
    return -1;
  }

  for (let from = 0; from <= text.length; ) {
    const end = matchAt(from);
    if (end >= 0) {
      yield [from, end, ...captures.slice(2)];
      stack.length = 0;
      captures.fill(-1);
      // The forks at the end of a match have not failed, so the next match may go through them.
      visited.fill(0, end * placeSize, (end + 1) * placeSize);
    }
    from = end > from ? end : from + ((text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1);
  }
}
