import { concise } from './concise.js';
import { github } from './github.js';
import { json } from './json.js';
import { junit } from './junit.js';
import { pretty } from './pretty.js';
import { sarif } from './sarif.js';

export const formats = { pretty, concise, json, github, sarif, junit };

export type Format = keyof typeof formats;
