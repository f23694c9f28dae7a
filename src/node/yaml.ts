import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';

const require = createRequire(import.meta.url);

export const loadYaml = (): typeof Yaml => require('yaml');
