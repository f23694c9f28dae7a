import { grownArray } from '../../base/bytes.js';
import { atStart, type PatternGraph, Side, type Step, sideOf } from './graph.js';

/** The states are forgotten when they hold this many steps and moves, so that memory stays bounded. */
const MOST_REMEMBERED = 500_000;
const ASCII = 128;
/** In place of a state: the move has not been worked out yet, or the answer is known. */
const [UNSEEN, MATCHED, FAILED] = [0, -1, -2];

/** All the steps that a match can have reached after some text. */
interface State {
  steps: Step[];
  before: number;
  /** Where each character beyond ASCII leads. */
  moves: Map<number, number>;
  matchesAtEnd?: boolean;
}

/** The steps that `from` leads to without taking a character, through those that `passes` lets by. */
function reach(from: readonly Step[], passes: (step: Step) => boolean): Set<Step> {
  const reached = new Set(from);
  for (const step of reached) if (!step.takes && passes(step)) for (const next of step.next) reached.add(next);
  return reached;
}

/**
 * Searches UTF-8 for a regular expression, in time that is linear in the text. It follows all ways through the pattern
 * at once, and remembers where each character led, so that most bytes cost one look into a table (a lazy DFA).
 */
export class Matcher {
  private readonly start: Step;
  private readonly goal: Step;
  /** The steps to add after each character: the start, unless a match can only begin with the text. */
  private readonly restart: Step[];
  private readonly stepNumbers = new Map<Step, number>();
  private readonly stateNumbers = new Map<string, number>();
  /** From index 1, which is the state at the start of a text. */
  private states: State[] = [];
  /** Where each ASCII character leads from each state. */
  private moves = new Int32Array(8 * ASCII);
  /** How much has been learnt since the states were last forgotten. */
  remembered = 0;
  /** Whether some step asks what kind of character came before, as `\b` does. */
  private readonly looksBack: boolean;

  constructor(readonly graph: PatternGraph) {
    ({ start: this.start, goal: this.goal } = graph);
    const later = reach([this.start], ({ holds }) => holds !== atStart);
    this.restart = [...later].some((step) => step.takes || step === this.goal) ? [this.start] : [];
    const steps = new Set([this.start]);
    for (const { next } of steps) for (const step of next) steps.add(step);
    const differs = ({ holds }: Step, before: number): boolean =>
      holds?.(before, Side.Other) !== holds?.(Side.Other, Side.Other);
    this.looksBack = [...steps].some((step) => differs(step, Side.Word) || differs(step, Side.LineBreak));
    this.forget();
  }

  test(bytes: Uint8Array, start: number, end: number): boolean {
    let state = 1;
    for (let at = start; at < end && state > 0; ) {
      let code = bytes[at++];
      let next: number;
      if (code < ASCII) next = this.moves[state * ASCII + code];
      else {
        code &= code < 0xe0 ? 0x1f : code < 0xf0 ? 0x0f : 0x07;
        while (at < end && (bytes[at] & 0xc0) === 0x80) code = (code << 6) | (bytes[at++] & 0x3f);
        next = this.states[state].moves.get(code) ?? UNSEEN;
      }
      state = next === UNSEEN ? this.learn(state, code) : next;
    }
    return state < 0 ? state === MATCHED : this.matchesAtEnd(state);
  }

  /** Whether a text that leads to this state matches if it ends there. */
  matchesAtEnd(state: number): boolean {
    const last = this.states[state];
    last.matchesAtEnd ??= this.stepsAt(last, Side.Edge).has(this.goal);
    return last.matchesAtEnd;
  }

  private stepsAt({ steps, before }: State, after: number): Set<Step> {
    return reach(steps, ({ holds }) => holds?.(before, after) ?? true);
  }

  /** Works out where a character leads from state number `from`: to another, or to a negative number for the answer. */
  learn(from: number, code: number): number {
    const side = sideOf(String.fromCodePoint(code));
    const reached = this.stepsAt(this.states[from], side);
    const steps = new Set(this.restart);
    for (const { takes, next } of reached) if (takes?.(code)) steps.add(next[0]);
    const isFull = ++this.remembered > MOST_REMEMBERED;
    if (isFull) this.forget();
    const to = reached.has(this.goal)
      ? MATCHED
      : steps.size === 0
        ? FAILED
        : this.numberOf([...steps], this.looksBack ? side : Side.Other);
    if (isFull) return to;
    if (code < ASCII) this.moves[from * ASCII + code] = to;
    else this.states[from].moves.set(code, to);
    return to;
  }

  private numberOf(steps: Step[], before: number): number {
    const { stepNumbers, stateNumbers } = this;
    for (const step of steps) if (!stepNumbers.has(step)) stepNumbers.set(step, stepNumbers.size);
    const key = `${before} ${steps.map((step) => stepNumbers.get(step)).sort()}`;
    const known = stateNumbers.get(key);
    if (known) return known;
    const number = stateNumbers.size + 1;
    stateNumbers.set(key, number);
    this.states[number] = { steps, before, moves: new Map() };
    this.moves = grownArray(this.moves, (number + 1) * ASCII);
    this.remembered += ASCII + steps.length;
    return number;
  }

  private forget(): void {
    this.stateNumbers.clear();
    this.states = [];
    this.moves.fill(UNSEEN);
    this.remembered = 0;
    this.numberOf([this.start], Side.Edge);
  }
}
