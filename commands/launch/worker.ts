import { load } from './loader.js';

load('./work.cjs');
