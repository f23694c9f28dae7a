// Draws table.svg from the built command's own output: `node docs/draw-table.js`.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import stringWidth from 'string-width';

const WORDS = ['head', 'examples/cities.csv'];
const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [9, 22, 16];
const COLOURS = { background: '#1b1f27', text: '#e3e6ec', cyan: '#5ccfe6', dim: '#69707d' };
/** The arms of each border character. They are drawn as lines, since a font's would leave gaps. */
const ARMS = {
  '─': 'lr',
  '│': 'ud',
  '┌': 'rd',
  '┬': 'lrd',
  '┐': 'ld',
  '├': 'udr',
  '┼': 'lrud',
  '┤': 'udl',
  '└': 'ur',
  '┴': 'lru',
  '┘': 'ul',
};
const STROKES = {
  l: `h-${CELL_WIDTH / 2}`,
  r: `h${CELL_WIDTH / 2}`,
  u: `v-${CELL_HEIGHT / 2}`,
  d: `v${CELL_HEIGHT / 2}`,
};
const STYLE_CODES = { 1: { bold: true }, 22: { bold: false }, 36: { cyan: true }, 39: { cyan: false } };

const root = join(import.meta.dirname, '..');
const command = ['bin/csvjet.js', ...WORDS, '--to', 'table', '--color', 'always'];
const output = execFileSync(process.execPath, command, { cwd: root, encoding: 'utf8' });
const lines = `$ csvjet ${WORDS.join(' ')}\n${output}`.trimEnd().split('\n');

const texts = [];
let borders = '';
for (const [row, line] of lines.entries()) {
  const y = MARGIN + (row + 0.5) * CELL_HEIGHT;
  const style = {};
  let x = MARGIN;
  for (const [piece, code] of line.matchAll(/\x1b\[(\d+)m|─+|[│-╋ ]|[^\x1b─-╋ ]+/g)) {
    const width = stringWidth(piece) * CELL_WIDTH;
    if (code) Object.assign(style, STYLE_CODES[code]);
    else if (piece[0] === '─') borders += `M${x} ${y}h${width}`;
    else if (ARMS[piece]) for (const arm of ARMS[piece]) borders += `M${x + width / 2} ${y}${STROKES[arm]}`;
    else if (piece !== ' ') {
      const look = `fill="${style.cyan ? COLOURS.cyan : COLOURS.text}"${style.bold ? ' font-weight="bold"' : ''}`;
      const text = piece.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
      texts.push(`<text x="${x}" y="${y + 5}" textLength="${width}" ${look}>${text}</text>`);
    }
    x += width;
  }
}

const width = Math.max(...lines.map((line) => stringWidth(line))) * CELL_WIDTH + 2 * MARGIN;
const height = lines.length * CELL_HEIGHT + 2 * MARGIN;
writeFileSync(
  join(root, 'docs/table.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>The table that csvjet draws for examples/cities.csv</title>
<rect width="${width}" height="${height}" rx="8" fill="${COLOURS.background}"/>
<path d="${borders}" stroke="${COLOURS.dim}" fill="none"/>
<g font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">
${texts.join('\n')}
</g>
</svg>
`,
);
