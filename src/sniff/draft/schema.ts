import type { Events } from '../../base/events.js';
import type { InputSpec } from '../../base/io/input.js';
import type { Options } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { uniqueNames } from '../../base/table/names.js';
import { deriveTable, type Table } from '../../base/table/table.js';
import { listNames } from '../../engine/input/table-files.js';
import { meaningOf } from '../../values/meaning.js';
import { sampleRows } from '../../values/sample.js';
import type { DraftedSchema } from '../result.js';
import { sniffInput } from '../sniff.js';
import { Survey } from '../survey.js';
import { constraintsOf } from './constraints.js';
import { Evidence } from './evidence.js';
import { MisfitFinder } from './misfits.js';

/** How the headers may differ from the schema's fields, if they do. */
function fieldsMatchOf(headers: readonly string[][], names: readonly string[]): string | undefined {
  if (headers.some((header) => header.length < names.length)) return 'superset';
  return headers.every((header) => header.every((name, column) => name === names[column])) ? undefined : 'equal';
}

/** Looks at the rows on their way to a survey, which keeps neither their order nor their places. */
class Observer {
  readonly misfits: { name: string; finder: MisfitFinder }[] = [];
  readonly evidence = new Map<string, Evidence>();

  constructor(
    private readonly options: Options,
    private readonly gathersEvidence: boolean,
  ) {}

  readonly observe = (table: Table): Table => deriveTable(table, { read: () => this.batchesOf(table) });

  private async *batchesOf(table: Table): AsyncGenerator<Batch> {
    const names = uniqueNames(table.header);
    const { sample, batches } = await sampleRows(table, this.options);
    const finders = names.flatMap((name, column) => {
      const meaning = meaningOf(table, [{ shape: table, batches: sample }], column, this.options);
      return meaning.order === 'text' ? [] : { name, finder: new MisfitFinder(meaning, column) };
    });
    for (const each of finders) this.misfits.push(each);
    for await (const batch of batches) {
      for (const { finder } of finders) finder.add(batch);
      if (this.gathersEvidence) for (const [column, name] of names.entries()) this.gather(batch, column, name);
      yield batch;
    }
  }

  private gather(batch: Batch, column: number, name: string): void {
    const evidence = this.evidence.get(name) ?? new Evidence();
    this.evidence.set(name, evidence);
    for (let row = 0; row < batch.rowCount && !evidence.isSettled; row++) {
      const text = batch.text(row, column);
      if (text !== '') evidence.add(text);
    }
  }
}

function surveyedSchema(survey: Survey, { evidence: all }: Observer, hasConstraints: boolean): DraftedSchema {
  const columns = [...survey.finish()];
  const fields = columns.map((column, position) => {
    const { name, field } = column;
    if (!hasConstraints) return { name, ...field };
    const evidence = all.get(name) ?? new Evidence();
    const format = field.type === 'string' ? evidence.format : field.format;
    return { name, ...field, format, constraints: constraintsOf({ ...column, evidence }, position, survey.rows) };
  });
  const names = columns.map(({ name }) => name);
  return { fields, fieldsMatch: fieldsMatchOf(survey.headers, names) };
}

/** One notice for the columns that are text in the draft only because of a few cells. */
function tellSpoilt({ fields }: DraftedSchema, { misfits }: Observer, events: Events): void {
  const texts = new Set(fields.flatMap(({ name, type }) => (type === 'string' || type === 'any' ? name : [])));
  const [first, ...others] = misfits.filter(({ name, finder }) => finder.notice && texts.delete(name));
  const notice = first?.finder.notice;
  const more = others.length > 0 ? ` (likewise ${listNames(others.map(({ name }) => name))})` : '';
  if (notice) events.tellEach({ ...notice, message: notice.message + more });
}

/** Reads the inputs whole, and drafts one Table Schema that each of them passes. */
export async function draftSchema(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
  hasConstraints = false,
): Promise<DraftedSchema> {
  const observer = new Observer(options, hasConstraints);
  const survey = hasConstraints || specs.length !== 1 ? new Survey(hasConstraints) : undefined;
  let schema: DraftedSchema = { fields: [] };
  try {
    for (const spec of specs) {
      const request = { whole: true, survey, observe: observer.observe };
      const { fields, notes, file } = await sniffInput(spec, options, events, request);
      // A schema has no place for notes.
      for (const note of notes) events.tell({ ...note, file }, note.count);
      schema = { fields: [...fields] };
    }
    if (survey) schema = surveyedSchema(survey, observer, hasConstraints);
  } finally {
    survey?.close();
  }
  tellSpoilt(schema, observer, events);
  const missingValues = options.nulls && [...new Set(['', ...options.nulls])];
  // What is undefined must not reach a caller as a property.
  return JSON.parse(JSON.stringify({ ...schema, missingValues }));
}
