import type { Topic } from './topic.js';

export const TOPICS: readonly Topic[] = [
  {
    name: 'selectors',
    title: 'Selectors',
    summary: 'how to name columns',
    words: /^(?:selector|column)s?$/,
    load: async () => (await import('./selectors.js')).page,
  },
  {
    name: 'expressions',
    title: 'Expressions',
    summary: 'the language of --where, --set, --agg and --rule',
    words: /^(?:expr|function|condition|aggregate)/,
    load: async () => (await import('./expressions.js')).page,
  },
  {
    name: 'types',
    title: 'Types',
    summary: 'how a column gets its type, and how to declare one',
    words: /^(?:type|date)s?$/,
    load: async () => (await import('./types.js')).page,
  },
  {
    name: 'config',
    title: 'The configuration',
    summary: 'what csvjet.yaml can say',
    words: /^(?:config|(?:csvjet\.)?ya?ml$)/,
    load: async () => (await import('./config.js')).page,
  },
  {
    name: 'codes',
    title: 'Notice and error codes',
    summary: 'what each notice and error means',
    words: /^(?:code|notice|error|warning)s?$/,
    load: async () => (await import('./codes.js')).page,
  },
];
