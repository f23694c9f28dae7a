import type { ValidationReport } from '../report.js';

/** Yields a report in pieces. With `strict`, warnings count as errors. */
export type Renderer = (report: ValidationReport, strict: boolean) => Iterable<string>;

/** The forms of a report. Each is loaded when it is used. */
export const RENDERERS = {
  text: async () => (await import('./plain-text.js')).plainTextReport,
  json: async () => (await import('./json.js')).jsonReport,
  junit: async () => (await import('./junit.js')).junitReport,
  sarif: async () => (await import('./sarif.js')).sarifReport,
  github: async () => (await import('./github.js')).githubReport,
  markdown: async () => (await import('./markdown.js')).markdownReport,
  html: async () => (await import('./html.js')).htmlReport,
} satisfies Record<string, () => Promise<Renderer>>;
