/**
 * Whether a spreadsheet might run the text between two addresses as a formula. It errs on the side of yes;
 * csv/writing/formulas.ts has the exact rule.
 */
// @inline
export function mayRunAsFormula(from: usize, end: usize): bool {
  const first = load<u8>(from);
  // Digits and letters are the usual case. No white space or wide sign starts with a byte from 0xc3 to 0xe0.
  if (from === end || <u8>(first - 0x30) < 10 || <u8>(first - 0x41) < 0x3f || <u8>(first - 0xc3) < 0x1e) return false;
  if (first !== 0x2d)
    return (
      first <= 0x20 ||
      first === 0x2b ||
      first === 0x3d ||
      first === 0x40 ||
      (first >= 0x80 && (first < 0xe4 || first === 0xef))
    );
  if (++from < end && <u8>(load<u8>(from) - 0x30) > 9) return true;
  while (from < end && (<u8>(load<u8>(from) - 0x30) < 10 || load<u8>(from) === 0x2e)) from++;
  return from < end;
}
