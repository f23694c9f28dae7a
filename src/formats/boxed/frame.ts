import { PlacedLine } from '../common/positions.js';

const BARS = '|│┃║┆';
const BAR = /[|│┃║┆]/;
const STROKES = /[-=─━═╌]/g;
const RULE = /^[-=+|─-╿]+$/;
/** What psql puts in place of the padding after a value that goes on in the next line. */
const GOES_ON = /[+↵]$/;

/** Whether a line, without the spaces around it, is a horizontal rule. */
export const isRule = (text: string): boolean =>
  RULE.test(text) && /[-=─━═╌]/.test(text) && !/^[|│][-=]?[|│]/.test(text) && text.length > 2;
export const isTopRule = (rule: string): boolean => /^[┌╭┏╔╒].*[┐╮┓╗╕]$/.test(rule);
export const isBottomRule = (rule: string): boolean => /^[└╰┗╚╘]/.test(rule);
export const isBar = (character: string | undefined): boolean => character !== undefined && BARS.includes(character);

/** The cells of one line of a table. */
export interface LineCells {
  cells: string[];
  /** For each cell, whether psql has marked it as going on in the next line. */
  goesOn: boolean[];
}

/** Where a table's bars stand, as one of its rules shows it. */
export class Frame {
  /** Whether there are bars at the left and the right, as there are not in psql's usual style. */
  readonly hasSides: boolean;
  readonly width: number;
  /** The positions of the bars, from the start of the rule. */
  private readonly joints: number[];

  constructor(
    private readonly rule: string,
    /** The spaces before the rule. */
    private readonly indent: number,
  ) {
    this.joints = Array.from(rule.replace(STROKES, ' ').matchAll(/\S/g), ({ index }) => index);
    this.hasSides = this.joints.length > 1 && this.joints[0] === 0 && this.joints.at(-1) === rule.length - 1;
    this.width = this.joints.length + (this.hasSides ? -1 : 1);
  }

  /** Whether a line has all its bars. MySQL breaks a row wherever one of its values has a line break. */
  isWhole(line: string): boolean {
    return line.split(BAR).length > this.joints.length;
  }

  split(line: string): LineCells {
    const byBars = line.split(BAR);
    const parts = (byBars.length > this.joints.length + 1 && this.splitByPosition(line)) || byBars;
    const padded = this.hasSides ? parts.slice(1, -1) : parts;
    const goesOn = padded.map((part, column) => {
      if (!GOES_ON.test(part) || part[0] !== ' ') return false;
      if (!this.hasSides && column + 1 === padded.length) return this.placed(line).outline.length === this.rule.length;
      return / [|│]/.test(line) || / [+↵][|│]/.test(line) || !this.hasSides;
    });
    return { cells: padded.map((part, column) => (goesOn[column] ? part.slice(0, -1) : part).trim()), goesOn };
  }

  private placed(line: string): PlacedLine {
    return new PlacedLine(line.slice(this.indent), 'screen columns');
  }

  /** For a line with bars in its values. Undefined if it has none where the rule has its joints. */
  private splitByPosition(text: string): string[] | undefined {
    const units = ['screen columns', 'characters', 'bytes'] as const;
    const lines = units.map((unit) => new PlacedLine(text.slice(this.indent), unit));
    const line = lines.find((placed) => this.joints.every((joint) => isBar(placed.slice(joint, joint + 1))));
    if (line) return [-1, ...this.joints].map((joint, index) => line.slice(joint + 1, this.joints[index]));
    // A value with a line break or of uncertain width has moved the bars. Those of the frame have spaces around them.
    const parts = text.split(/(?<=^| )[|│┃║┆](?= |$)/);
    return parts.length === this.joints.length + 1 ? parts : undefined;
  }
}
