import { convert, read, sniff, validate } from 'csvjet';

const find = (selector) => document.querySelector(selector);

/** Strings are appended as text, so a cell can never be markup. */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

const row = (tag, cells) => element('tr', ...cells.map((cell) => element(tag, cell)));

/** Shows what a step is doing, and then what it returns or why it failed. */
async function withStatus(doing, step) {
  find('#status').textContent = doing;
  find('#status').textContent = await step().catch(({ message, hint }) => (hint ? `${message} (${hint})` : message));
}

let current;

async function show(file) {
  current = file;
  find('main').hidden = true;
  const { format, encoding, dialect } = await sniff(file, { onError: 'skip' });
  const table = await read(file, { limit: 10, onError: 'skip' });
  const [report] = (await validate(file, { maxErrors: 20 })).files;
  if (file !== current) return find('#status').textContent;

  const delimiter = dialect && JSON.stringify(dialect.delimiter);
  find('#detected').replaceChildren(
    row('th', ['Format', 'Encoding', 'Delimiter']),
    row('td', [format, encoding ?? 'none', delimiter ?? 'none']),
  );
  find('#rows').replaceChildren(row('th', table.header), ...table.rows.map((cells) => row('td', cells)));
  const faults = report.errors.map(({ line, message }) => (line ? `Line ${line}: ${message}` : message));
  find('#faults').replaceChildren(...(report.valid ? ['None'] : faults).map((text) => element('li', text)));
  find('main').hidden = false;
  return `${file.name}. Rows: ${report.rows}. Faults: ${report.errorCount}.`;
}

async function download(file) {
  const { readable, writable } = new TransformStream();
  const notices = [];
  const options = { to: 'csv', onError: 'skip', onNotice: (notice) => notices.push(notice) };
  const [, blob] = await Promise.all([convert(file, writable, options), new Response(readable).blob()]);
  const link = element('a');
  link.href = URL.createObjectURL(blob);
  link.download = `${file.name.replace(/\..*/, '')}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  const skipped = notices.find(({ code }) => code === 'skipped-row');
  return `Saved ${link.download}.${skipped ? ` Bad rows left out: ${skipped.count}.` : ''}`;
}

const choose = ([file]) => file && withStatus(`Reading ${file.name}…`, () => show(file));

find('input').addEventListener('change', ({ target }) => choose(target.files));
find('button').addEventListener('click', () => withStatus('Converting…', () => download(current)));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  choose(event.dataTransfer.files);
});
