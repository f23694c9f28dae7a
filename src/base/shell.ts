// Words for a command line that the user may copy, quoted as the user's shell needs them.

export type Shell = 'posix' | 'cmd' | 'powershell';

let current: Shell = 'posix';

/** The command calls this at its start. The library's hints are always spelt for a POSIX shell. */
export function quoteFor(shell: Shell): void {
  current = shell;
}

export const currentShell = (): Shell => current;

/** The shell that most likely started a program. Git Bash sets `MSYSTEM`, and cmd sets `PROMPT`. */
export function shellOf(platform: string, env: Record<string, string | undefined>): Shell {
  if (platform !== 'win32' || env.MSYSTEM) return 'posix';
  return env.PSModulePath && !env.PROMPT ? 'powershell' : 'cmd';
}

function posixWord(text: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(text)) return text;
  return /'/.test(text) && !/["$`\\!]/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A Windows program splits its own command line. In quotes, it takes `""` for a quote, and halves backslashes before one. */
const cmdWord = (text: string): string => `"${text.replace(/\\+(?="|$)/g, '$&$&').replaceAll('"', '""')}"`;

/** PowerShell takes curly quotes for straight ones. */
export const powerShellLiteral = (text: string): string => `'${text.replace(/['‘’‚‛]/g, '$&$&')}'`;

/** `text` as one word. On Windows, it is spelt so that cmd and PowerShell both take it, wherever they can. */
export function shellWord(text: string): string {
  if (current === 'posix') return posixWord(text);
  if (/^[\w+:./\\-][\w+=:./\\-]*$/.test(text)) return text;
  const suitsBoth = !/["$`“”„]|\\$/s.test(text);
  return current === 'cmd' || suitsBoth ? cmdWord(text) : powerShellLiteral(text);
}
