const LETTER_A = 0x41;

/** The letters of the column at `position`, from 0: `A`, `Z`, `AA`. */
export function columnLetters(position: number): string {
  const last = String.fromCharCode(LETTER_A + (position % 26));
  return position < 26 ? last : columnLetters(Math.floor(position / 26) - 1) + last;
}

/** The position, from 0, of the column in a reference such as `B7`; -1 if it starts with no letter. */
export function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) & ~0x20) - LETTER_A;
    if (letter < 0 || letter >= 26) break;
    number = number * 26 + letter + 1;
  }
  return number - 1;
}
