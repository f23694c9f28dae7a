import { beforeEach } from 'vitest';
import { installNodeHost } from '../../src/node/host.js';
import { checkNeeds } from './system.js';

// Extra certificates double the time that Node takes to start, and the tests start it thousands of times.
delete process.env.NODE_EXTRA_CA_CERTS;

installNodeHost();
beforeEach(checkNeeds);
