import type { Command } from './command.js';
import { print } from './terminal/streams.js';

export const completion: Command = {
  name: 'completion',
  summary: 'print a completion script for a shell',
  description:
    'Prints a script that completes commands, options and their values, and the column names of a file on the line.',
  examples: [
    ['source <(csvjet completion bash)', 'in ~/.bashrc'],
    ['source <(csvjet completion zsh)', 'in ~/.zshrc, after compinit'],
    ['csvjet completion fish > ~/.config/fish/completions/csvjet.fish', 'once, for fish'],
    ['csvjet completion powershell | Out-String | Invoke-Expression', 'in $PROFILE'],
  ],
  operands: [{ syntax: '<shell>', description: 'the shell', choices: ['bash', 'zsh', 'fish', 'powershell'] }],
  groups: [],
  async run([shell]) {
    print(1, (await import('./complete/scripts.js')).SCRIPTS[shell]);
    return 0;
  },
};
