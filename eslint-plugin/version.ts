import { createRequire } from 'node:module';

const oldestMajor = 9;
const linterModule = /lib[\\/]linter[\\/]linter\.js$/;

/** The peer range admits ESLint 8, so that such a project can still install the command line and the server. */
export function requireSupportedEslint(): void {
  const versions = eslintVersions();
  if (versions.length === 0 || versions.some((version) => parseInt(version) >= oldestMajor)) return;
  throw new Error(
    `doctest-lint/eslint-plugin needs ESLint ${oldestMajor} or later, and this is ESLint ${versions[0]}. ` +
      'Upgrade ESLint, or run the `doctest-lint` command, which does not need it.',
  );
}

/** Those that this process has loaded, else the installed one. In a monorepo the two can differ. */
function eslintVersions(): string[] {
  const load = createRequire(import.meta.url);
  const loaded = Object.keys(load.cache).filter((path) => linterModule.test(path));
  const manifests = loaded.map((path) => path.replace(linterModule, 'package.json'));
  return (manifests.length > 0 ? manifests : ['eslint/package.json']).flatMap((manifest) => {
    try {
      const { name, version } = load(manifest) as { name: string; version: string };
      return name === 'eslint' ? [version] : [];
    } catch {
      return [];
    }
  });
}
