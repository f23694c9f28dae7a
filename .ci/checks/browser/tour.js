// Uses every part of the library, and returns what it saw, which must be the same on Node, in a page and in a worker.
import * as csvjet from 'csvjet';
import * as core from 'csvjet/core';

const { convert, openReader, parse, read, sniff, stringify, stringifyToBytes, validate } = csvjet;

const line = (n) =>
  `${n},"Zoë ""${n % 7}"", ${'東京€'.repeat(n % 12)}",${n / 4},2024-02-${10 + (n % 19)},${n % 2 === 0}\n`;
const TEXT = `id,name,share,day,even\n${Array.from({ length: 8000 }, (_, n) => line(n)).join('')}`;
const CODE_PAGES = {
  'windows-1252': 'Größe;Preis\nZoë à Genève;5 €\n',
  'windows-1251': 'город;страна\nМосква;столица России и её самый большой город\n',
  cp850: 'Größe;Straße\nMüller;Köln\n',
  shift_jis: '名前;住所\n山田太郎;東京都の新宿区にあります\n',
  'utf-16': 'a;b\n😀;é\n',
  'utf-32': 'a;b\n😀;é\n',
};

async function converted(source, options) {
  const { readable, writable } = new TransformStream();
  return (await Promise.all([convert(source, writable, options), new Response(readable).blob()]))[1];
}

const fault = (promise) => promise.then(String, ({ code, message, hint }) => ({ code, message, hint }));

/** `files` were packed on Node: they are arrays of bytes by name. */
export async function tour(files) {
  const file = new File([TEXT], 'tour.csv');
  const seen = { whole: stringify(parse(TEXT), { header: true }) === TEXT };
  seen.chosen = parse(TEXT, { where: "share > 1990 and name like '%3%'", columns: ['id', 'even'] }).decode('infer');
  seen.repaired = parse('a,b\n1,x,y\n2,"z\n', { onError: 'repair' }).rows;
  seen.entry = (await (await openReader(file, { skip: 7000 })).entries().next()).value;
  seen.sniffed = await sniff(file, { stats: true });
  const fields = ['id', 'name', 'share', 'day', 'even'].map((name) => ({ name, constraints: { pattern: '[^x]{2,}' } }));
  seen.report = await validate(file, { schema: { fields, primaryKey: 'id' } });
  for (const to of ['json', 'jsonl', 'html', 'markdown', 'xlsx', 'parquet']) {
    seen[to] = (await read(await converted(file, { to }), { from: to, tail: 13 })).rows;
  }
  seen.gzipped = (await read(await converted(file, { to: 'parquet', compression: 'gzip' }), { tail: 1 })).rows;
  for (const [encoding, text] of Object.entries(CODE_PAGES)) {
    const bytes = stringifyToBytes(parse(text), { header: true, delimiter: ';', encoding });
    seen[encoding] = [[...bytes], parse(bytes).records];
  }
  for (const [name, bytes] of Object.entries(files)) {
    seen[name] = await fault(read(new File([new Uint8Array(bytes)], name)).then(({ rows }) => rows.slice(-3)));
  }
  const lines = file.stream().pipeThrough(csvjet.createWebParseStream({ as: 'infer', limit: 50 }));
  seen.streamed = await new Response(lines.pipeThrough(csvjet.createWebStringifyStream({ to: 'jsonl' }))).text();
  const lookup = 'even;word\ntrue;yes\nfalse;no\n';
  const steps = {
    fillDown: ['name'],
    on: 'even',
    set: 'twice = share * 2',
    search: 'Zoë',
    groupBy: 'day',
    pivot: 'word',
  };
  const whole = { ...steps, agg: 'sum(twice)', sort: 'day desc', types: { share: 'number' } };
  seen.steps = [
    parse(TEXT, { ...whole, join: lookup }).rows,
    (await read(file, { ...whole, join: { text: lookup } })).rows,
  ];
  seen.unpivoted = parse(TEXT, { unpivot: ['share', 'day'], limit: 4 }).rows;
  seen.errors = parse(`${TEXT}1,2,3,4,5,6\n7\n`, { onError: 'skip' }).errors;
  for (const report of ['text', 'json', 'markdown', 'html']) {
    const edited = new File([TEXT.replace('1999.75', '0')], 'edited.csv');
    seen[`diff ${report}`] = (await csvjet.diff(file, edited, { key: 'id', report })).text;
  }
  for (const report of ['text', 'junit', 'sarif', 'github', 'markdown', 'html'])
    seen[`validate ${report}`] = (await validate(file, { rules: ['share < 1999'], report })).text;
  seen.drafts = [
    await csvjet.draftSchema(file),
    await csvjet.draftSql(file),
    (await sniff(file, { report: 'text' })).text,
  ];
  const records = file.stream().pipeThrough(core.createWebParseStream({ as: 'records' }));
  seen.core = [
    core.stringify(core.parse(TEXT), { header: true }) === TEXT,
    (await new Response(records.pipeThrough(core.createWebStringifyStream())).text()) === TEXT,
  ];
  const rules = ['share < 1999'];
  const { baseline } = await validate(file, { rules, baseline: { text: '' }, updateBaseline: true });
  seen.baseline = [baseline, (await validate(file, { rules, baseline: { text: baseline.text } })).valid];
  seen.fault = await fault(read(new File([TEXT, '1,2,3,4,5,6\n'], 'bad.csv')));
  return JSON.stringify(seen);
}
