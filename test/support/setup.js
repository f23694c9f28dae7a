import { installNodeHost } from '../../src/node/host.js';

installNodeHost();
