// An import screen: shows what csvjet makes of a file, lets the person correct its guesses, and saves the result.
import { element, find, plural, resetControls, showChoices, showTable } from './view.js';

const form = find('form');

/** The chosen file, and the option that picks one of its sheets or tables. */
let file;
let tableKey;
let stopReading = () => {};

/** Starts a job in a worker of its own. Once `stop` has been called, nothing more is heard of it. */
function startJob(request, bar, onChoices) {
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  function stop() {
    worker.onmessage = worker.onerror = null;
    worker.terminate();
    bar.hidden = true;
  }
  Object.assign(bar, { max: request.file.size || 1, value: 0, hidden: false });
  worker.postMessage(request);
  const done = new Promise((resolve, reject) => {
    worker.onerror = () => reject(new Error('the worker failed'));
    worker.onmessage = ({ data }) => {
      if ('progress' in data) bar.value = data.progress;
      else if ('choices' in data) onChoices(data.choices);
      else if ('failure' in data) reject(new Error(data.failure));
      else resolve(data.result);
    };
  });
  return { stop, done: done.finally(stop) };
}

/** Whatever the person has left alone is detected. */
function chosenOptions() {
  const { delimiter, encoding, skipLines, header, sheet } = Object.fromEntries(new FormData(form));
  return {
    delimiter: delimiter || undefined,
    encoding: encoding || undefined,
    skipLines: skipLines ? Math.max(Math.floor(skipLines), 1) - 1 : undefined,
    header: header ? false : undefined,
    ...(sheet && { [tableKey]: Number(sheet) }),
  };
}

async function inspect() {
  stopReading();
  find('main').hidden = find('#downloads').hidden = true;
  find('#notices').replaceChildren();
  find('#status').textContent = `Reading ${file.name}…`;
  const { stop, done } = startJob({ job: 'inspect', file, options: chosenOptions() }, find('#reading'), (choices) => {
    tableKey = choices?.key;
    showChoices(choices);
  });
  stopReading = stop;
  find('#status').textContent = await done.then(
    (found) => `${file.name}: ${showTable(found)}.`,
    ({ message }) => `Could not read it. ${message}`,
  );
  form.hidden = false;
}

function choose([chosen]) {
  if (!chosen) return;
  file = chosen;
  resetControls();
  form.hidden = true;
  inspect();
}

/** A download has a status line of its own, since it goes on when another file is chosen. */
async function download(excel) {
  const stem = file.name.replace(/\.(?:gz|zst|bz2|xz|zip)$/i, '').replace(/(?<=.)\.[a-z]\w*$/i, '');
  const name = `${stem}${excel ? '-excel' : ''}.csv`;
  const buttons = [find('#plain'), find('#excel')];
  for (const button of buttons) button.disabled = true;
  find('#saved').textContent = `Making ${name}…`;
  try {
    const request = { job: 'save', file, options: { ...chosenOptions(), excel } };
    const { blob, notices, skipped } = await startJob(request, find('#saving')).done;
    const link = element('a', { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    const escaped = notices.find(({ code }) => code === 'escaped-formula');
    find('#saved').textContent =
      `Saved ${name}${skipped ? `, without ${plural(skipped, 'bad row')}` : ''}.` +
      (escaped ? ` Put ' before ${plural(escaped.count, 'cell')} that Excel would run as a formula.` : '');
  } catch ({ message }) {
    find('#saved').textContent = `Could not make ${name}. ${message}`;
  }
  for (const button of buttons) button.disabled = false;
}

find('#file').addEventListener('change', ({ target }) => {
  choose([...target.files]);
  // Otherwise choosing the same file again, after mending it, would be no change.
  target.value = '';
});
form.addEventListener('submit', (event) => event.preventDefault());
form.addEventListener('change', ({ target }) => {
  if (target.name === 'sheet') form.elements.skipLines.value = '';
  inspect();
});
// A small file may be saved before the second click of a double click comes.
for (const id of ['plain', 'excel'])
  find(`#${id}`).addEventListener('click', ({ detail }) => detail < 2 && download(id === 'excel'));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  choose(event.dataTransfer.files);
});
