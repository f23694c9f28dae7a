import { COMMANDS } from '../commands.js';
import { manPage } from './man.js';
import { referencePage } from './markdown.js';

/** The generated documents, made from the same definitions as the help. */
export function pages(version: string): { man: string; reference: string } {
  return { man: manPage(COMMANDS, version), reference: referencePage(COMMANDS) };
}
