/** Starts a specifier that names a file by its path, whatever the project's rules of resolution are. */
export const directImport = 'doctest-lint:';

/** Marks the name of a file that holds examples and is not on disk. */
const generatedMark = '.doctest-lint-';

/** The path of a generated file beside its host. It keeps no `.d.`, which would make it a declaration file. */
export const generatedPath = (host: string, suffix: string): string =>
  host.replace(/[^/]*$/, (name) => name.replaceAll('.', '%2E')) + generatedMark + suffix;
