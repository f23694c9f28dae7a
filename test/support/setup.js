import { beforeEach } from 'vitest';
import { installNodeHost } from '../../src/node/host.js';
import { checkNeeds } from './system.js';

installNodeHost();
beforeEach(checkNeeds);
