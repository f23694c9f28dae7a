import { setPrepareScript } from './packed-manifest.js';

setPrepareScript(true);
