import { COMMANDS } from '../commands.js';
import { TOPICS } from '../topics/topics.js';
import { manPage } from './man.js';
import { codesPage, referencePage } from './markdown.js';

/** The generated documents, made from the same definitions as the help. `docs` has those of that folder, by name. */
export async function pages(version: string): Promise<{ man: string; docs: Record<string, string> }> {
  const topics = await Promise.all(TOPICS.map(async (topic) => ({ ...topic, ...(await topic.load()) })));
  const codes = topics.filter(({ name }) => name === 'codes');
  const others = topics.filter((topic) => !codes.includes(topic));
  const docs = { 'reference.md': referencePage(COMMANDS, others), 'codes.md': codesPage(codes[0]) };
  return { man: manPage(COMMANDS, topics, version), docs };
}
