// Shows what the worker has found.
export const find = (selector) => document.querySelector(selector);
export const plural = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Strings are appended as text, so a cell can never be markup. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const controls = find('form').elements;
const ACTIONS = { skipped: 'Left out', mended: 'Mended', kept: 'Kept' };

/** A notice has the keys of the options that bear on it, the nearest first, and each control is named after its option. */
function noticeItem({ line, message, count, options = [] }) {
  const text = `${line ? `Line ${line}: ` : ''}${message}${count > 1 ? ` (the first of ${count})` : ''}`;
  const control = controls[options[0] === 'table' ? 'sheet' : options[0]];
  const change = control && element('button', { type: 'button', onclick: () => control.focus() }, 'Change');
  return element('li', {}, text, change ?? '');
}

/** The first rows and the bad ones, in the order of the file. A mended row is shown once, with its cells if it is among the first. */
function tableRows({ header, rows, badRows, counts }) {
  const place = ({ line, index, row }) => line ?? row ?? index + 1;
  const wide = (...children) => element('td', { colSpan: header.length }, ...children);
  const cause = ({ action, message }) => element('em', {}, `${ACTIONS[action]}: ${message}`);
  const tr = (className, label, ...cells) => element('tr', { className }, element('th', {}, label), ...cells);
  const markOf = (entry) => badRows.find(({ action, row }) => action !== 'skipped' && row === entry.index + 1);

  const shown = rows.map((entry) => {
    const [mark, cells] = [markOf(entry), entry.cells.map((cell) => element('td', {}, cell))];
    if (mark) cells.at(-1).append(cause(mark));
    return [place(entry), tr(mark?.action ?? '', place(entry), ...cells)];
  });
  const marks = rows.map(markOf);
  for (const bad of badRows.filter((each) => !marks.includes(each)))
    shown.push([place(bad), tr(bad.action, place(bad), wide(bad.text, cause(bad)))]);
  if (counts.rows > rows.length) shown.push([place(rows.at(-1)) + 0.5, tr('gap', '⋮', wide('Only bad rows from here on'))]);
  return shown.sort(([a], [b]) => a - b).map(([, row]) => row);
}

export function showChoices({ tables = [] } = {}) {
  const { value } = controls.sheet;
  const options = tables.map(({ index, name }) => element('option', { value: index }, name || `Table ${index + 1}`));
  controls.sheet.replaceChildren(element('option', { value: '' }, 'Detect'), ...options);
  controls.sheet.value = value;
  controls.sheet.disabled = tables.length < 2;
}

/** Each control that is left to detection says what that found. */
function showGuesses({ format, dialect, encoding, headerLine }) {
  for (const [control, found] of [[controls.delimiter, dialect?.delimiter], [controls.encoding, encoding]]) {
    const name = [...control.options].find(({ value }) => value === found)?.text ?? JSON.stringify(found);
    control.options[0].text = found && !control.value ? `Detected: ${name}` : 'Detect';
    control.disabled = !found && !control.value;
  }
  controls.skipLines.placeholder = headerLine ? `Detected: ${headerLine}` : '';
  controls.skipLines.disabled = controls.header.disabled = ['json', 'jsonl', 'parquet'].includes(format);
}

export function resetControls() {
  find('form').reset();
  for (const control of controls) control.disabled = false;
  for (const control of [controls.delimiter, controls.encoding]) control.options[0].text = 'Detect';
  controls.skipLines.placeholder = '';
}

/** Returns the words for the status line. */
export function showTable(found) {
  const { header, notices, rows, badRows, counts } = found;
  const badCount = counts.skipped + counts.mended + counts.kept;
  showGuesses(found);
  find('#notices').replaceChildren(...notices.map(noticeItem));
  const labels = element('tr', {}, ...['Line', ...header].map((label) => element('th', {}, label)));
  find('table').replaceChildren(element('thead', {}, labels), element('tbody', {}, ...tableRows(found)));
  find('#cut').textContent = [
    counts.rows > rows.length && `Showing the first ${rows.length} of ${plural(counts.rows, 'row')}.`,
    badCount > badRows.length && `Showing the first ${badRows.length} of ${plural(badCount, 'bad row')}.`,
  ].filter(Boolean).join(' ');
  find('main').hidden = find('#downloads').hidden = header.length === 0;
  if (header.length === 0) return 'there is no table in it';
  return `${plural(counts.rows, 'row')} read, ${counts.skipped.toLocaleString('en')} left out, ${counts.mended.toLocaleString('en')} mended, ${plural(notices.length, 'notice')}`;
}
