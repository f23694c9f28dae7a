/** A titled list of terms, each with its meaning. */
export type Section = readonly [title: string, rows: readonly (readonly [term: string, meaning: string])[]];

/** What `csvjet help TOPIC` prints. The reference and the man page are made from the same pages. */
export interface Page {
  /** Lines to copy, which keep their layout. */
  examples: readonly string[];
  paragraphs: readonly string[];
  sections: readonly Section[];
}

export interface Topic {
  name: string;
  /** Its heading in the manual. */
  title: string;
  /** One line, for the list of topics. */
  summary: string;
  /** Matches its name, and the other words that people try for it. */
  words: RegExp;
  load(): Promise<Page>;
}
