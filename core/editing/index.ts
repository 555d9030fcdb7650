export { blankOn, type Blank } from './fill.js';
export { flagAt, rankedFlags, type FlagSite } from './flag-at.js';
export { highlights, type Highlight } from './highlights.js';
export { movedSpan } from './moved.js';
export { exampleAt, nameAt, namesFor } from './names.js';
export { nextPrompt } from './next-prompt.js';
export { createReader, type Reader } from './reader.js';
export { sectionsOf } from './sections.js';
export { blamesUnfinishedLine } from './unfinished.js';
