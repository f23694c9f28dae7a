// The layout of a column's rule, for the kernel (check.ts) and for its writer (validate/rules/fast-rule.ts).

/** Which test passes a cell, besides its being in the memo. */
export enum Mode {
  MemoOnly = 0,
  Text = 1,
  Integer = 2,
  Number = 3,
  Moment = 4,
  /** A text that an automaton accepts. */
  Pattern = 5,
}

/** An automaton is a table with a row for each state, which gives the next state for each byte. State 0 is dead. */
export enum Automaton {
  Start = 1,
  States = 254,
  RowSize = 256,
  /** UTF-8 never holds this byte, so its place in a row says whether the text may end there. */
  Accepts = 255,
}

/** Whether a fraction of a second, or a zone, follows a template. */
export enum Tail {
  Absent = 0,
  Optional = 1,
  Required = 2,
}

/** The parts of a date, of two digits each. */
export enum Part {
  Century = 0,
  Year = 1,
  Month = 2,
  Day = 3,
  Hour = 4,
}

/** Offsets into a rule. */
export enum RuleAt {
  /** 32 bytes each: the lowest byte that each place of a template allows, and how much higher it may be. */
  Lowest = 0,
  Spans = 32,
  /** Doubles: the lengths of a text, both included; or what a number or a YYYYMMDD must lie strictly between. */
  Low = 64,
  High = 72,
  /** Words: a bit for each size in bytes, modulo 32, that only the memo may pass. */
  DoubtedSizes = 80,
  /** The memo's address, its number of slots less one, and how many more it may fill. */
  Memo = 84,
  MemoMask = 88,
  MemoRoom = 92,
  /** Bytes. */
  Mode = 96,
  IsBounded = 97,
  Point = 98,
  Width = 99,
  Fraction = 100,
  Zone = 101,
  /** Whether a cell that is just the template, or a number, may be passed in a run; see runs.ts. */
  HasRuns = 102,
  /** A word: the address of the automaton. */
  Automaton = 108,
  /** Two bytes for each `Part`: the places of its digits in the template, or 0xff. */
  Places = 112,
  /** 16 bits for each `Part`: its range. The day's end is 0 here, since it goes by the month. */
  LeastParts = 128,
  MostParts = 144,
  Size = 160,
}
