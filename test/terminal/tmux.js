import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { folder } from '../support/cli.js';
import { commandPath } from '../support/command-path.js';
import { until } from '../support/waiting.js';

/**
 * Each shell's command line, and what makes its prompt show the last status, as in `[0]>`. None keeps a history,
 * which it would save into its home while the test is removing that.
 */
const SHELLS = {
  bash: [
    ['bash', '--noprofile', '--rcfile', '$HOME/rc'],
    "unset HISTFILE; PS1='[$?]> '; source <(csvjet completion bash)",
  ],
  zsh: [['zsh', '-d'], "PS1='[%?]> '; autoload compinit; compinit -u -D; source <(csvjet completion zsh)"],
  fish: [
    ['fish', '--no-config', '--private', '--init-command', 'source $HOME/rc'],
    'function fish_prompt; echo -n "[$status]> "; end; set fish_autosuggestion_enabled 0; csvjet completion fish | source',
  ],
};

/** An interactive shell in a tmux server of its own, which ends with the test. `rc` adds to its start-up file. */
export async function openTerminal({ files = {}, width = 100, height = 200, shell = 'bash', rc = '' } = {}) {
  const [command, setup] = SHELLS[shell];
  const cwd = folder(files);
  const home = folder({ rc: `${setup}\n${rc}\n`, '.zshrc': 'source ~/rc\n' });
  const env = { PATH: commandPath(), HOME: home, LANG: 'C.UTF-8' };
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(home, 'socket'), ...args], {
      cwd,
      env,
      encoding: 'utf8',
    });
  const words = command.map((word) => word.replace('$HOME', home));
  tmux('new-session', '-d', '-x', String(width), '-y', String(height), ...words);
  onTestFinished(() => tmux('kill-server'));

  /** What the terminal shows and has shown. The flag `-e` keeps colours, and `-J` joins lines that it wrapped. */
  const screen = (...flags) => tmux('capture-pane', '-p', '-S', '-', ...flags).trimEnd();
  const shows = (pattern, ...flags) =>
    until(
      () => pattern.exec(screen(...flags)),
      () => `${pattern} on this screen:\n${screen()}`,
    );
  const press = (...keys) => tmux('send-keys', ...keys);
  const type = (text) => press('-l', '--', text);
  let commands = 0;

  /** Starts a command on a blank screen, under a line of its own. */
  async function start(line) {
    const mark = `run${++commands}`;
    type(`printf '\\033[H\\033[2J\\033[3J%s\\n' ${mark}; ${line}`);
    press('Enter');
    await shows(new RegExp(`^${mark}$`, 'm'));
  }

  /** Waits for the prompt. Returns the status, and what the command left on the screen, also with its colours. */
  async function finish() {
    const [, text, status] = await shows(/^run\d+\n(.*?)\[(\d+)\]>$/ms);
    return { status: Number(status), text, coloured: screen('-e') };
  }

  /** From now on, saves all that is written to the terminal in a file. */
  const record = (file) => tmux('pipe-pane', `cat > '${join(cwd, file)}'`);

  await shows(/\[0\]>$/);
  return { cwd, record, screen, shows, press, type, start, finish, run: (line) => start(line).then(finish) };
}
