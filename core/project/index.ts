export { knownFlags } from './flags.js';
export { createProjectLoader, projectFrom, type LoadedProject, type ProjectLoader } from './loader.js';
export { refreshSources, setBuffer, sourcesVersion } from './sources.js';
export { findFiles, type Found, type FoundFile } from './walk.js';
