export { flagAt, type FlagSite } from './flag-at.js';
export { highlights, type Highlight } from './highlights.js';
export { lacksOutput, nextPrompt } from './next-prompt.js';
