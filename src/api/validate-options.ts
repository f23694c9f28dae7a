// What the command line needs to show and parse the flags of `validate`.
export { oneFile, VALIDATION_OPTIONS } from '../validate/options.js';
export type { ValidationOptions } from '../validate/report.js';
export { RENDERERS } from '../validate/reports/formats.js';
