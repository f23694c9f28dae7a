// `npm start`. npm runs it in the project's root, but the user's paths are relative to where they typed.
import './setup.js';

process.chdir(process.env.INIT_CWD ?? '.');
await import('../bin/csvjet.js');
