export { baselineFileName, entriesFor, writeBaseline, type BaselineFile } from './baseline-file.js';
export { isExcluded } from './exclude.js';
export { describeProblem, SettingsError, type SettingsProblem } from './problem.js';
export { settingsFileNames } from './settings-file.js';
