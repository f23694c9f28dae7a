import type { Survey, SurveyedColumn } from './survey.js';

/** Text is taken for categories if its values occur at least twice on average. */
function categoriesOf({ field, stats, values = [] }: SurveyedColumn, filled: number): string[] | undefined {
  const areCategories = field.type === 'string' && values.length > 0;
  return areCategories && filled >= 2 * stats.distinct ? values.toSorted() : undefined;
}

function constraintsOf(column: SurveyedColumn, rows: number): object | undefined {
  const { field, stats, bounds: [minimum, maximum] = [], isDistinct } = column;
  const filled = rows - stats.empty;
  if (filled === 0) return undefined;
  // In the other types, two texts can be one value, as `1.0` and `1.00` are.
  const isSpeltOneWay =
    field.type === 'string' ||
    (field.type === 'integer' && !field.groupChar) ||
    (field.type === 'date' && !field.format);
  const unique = isDistinct && isSpeltOneWay && filled > 1;
  const constraints = {
    required: stats.empty === 0 || undefined,
    unique: unique || undefined,
    enum: categoriesOf(column, filled),
    minimum,
    maximum,
  };
  return Object.values(constraints).some((value) => value !== undefined) ? constraints : undefined;
}

/** How the headers may differ from the schema's fields, if they do. */
function fieldsMatchOf(headers: readonly string[][], names: readonly string[]): string | undefined {
  if (headers.some((header) => header.length < names.length)) return 'superset';
  return headers.every((header) => header.every((name, column) => name === names[column])) ? undefined : 'equal';
}

/** Ends a survey with a Table Schema that each of its tables passes. */
export function draftSchema(survey: Survey, hasConstraints: boolean): { fields: object[]; fieldsMatch?: string } {
  const columns = survey.finish();
  const fields = columns.map((column) => ({
    name: column.name,
    ...column.field,
    constraints: hasConstraints ? constraintsOf(column, survey.rows) : undefined,
  }));
  return {
    fields,
    fieldsMatch: fieldsMatchOf(
      survey.headers,
      columns.map(({ name }) => name),
    ),
  };
}
