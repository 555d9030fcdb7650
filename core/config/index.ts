export { isExcluded } from './exclude.js';
export { createProjectLoader, projectFrom, type LoadedProject, type ProjectLoader } from './loader.js';
export { describeProblem, SettingsError, type SettingsProblem } from './problem.js';
export { settingsFileNames } from './settings-file.js';
export { defaultSettings, type Project, type PythonRunner, type Settings } from './settings.js';
