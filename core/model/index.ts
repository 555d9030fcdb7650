// The records that pass between the stages.
export type * from './baseline.js';
export type * from './claim.js';
export type * from './document.js';
export type * from './example.js';
export type * from './fault.js';
export type * from './finding.js';
export type * from './project.js';
export type * from './python-runner.js';
export type * from './result.js';
export type * from './settings.js';
export type * from './symbol.js';
