import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let nodeRequire: NodeJS.Require | undefined;

/** A getter that loads a dependency on first use, so that start-up pays only for the parsers that a file needs. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => (loaded ??= (nodeRequire ??= createRequire(import.meta.url))(name) as Module);
}

/** Set by the build, in the bundles of the commands. */
declare const isCommand: true | undefined;

/** Whether this process is ours to tune. The plugin and the API are guests in somebody else's. */
export const ownsProcess = typeof isCommand !== 'undefined';

const pnp = lazy<{ resolveVirtual(path: string): string | null }>('pnpapi');

/** Under Plug'n'Play, Yarn makes up the path of a package that has peers. No other program can open it. */
function pathOnDisk(path: string): string {
  return (process.versions.pnp && path.includes('__virtual__') && pnp().resolveVirtual(path)) || path;
}

/** The path of a file of this package, whether the caller runs from the source tree or from a bundle. */
export function packageFile(...parts: string[]): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  const path = join(folder, ...parts);
  // Node finds the dependencies of a script only by the path that Yarn made up.
  return /\.c?js$/.test(path) ? path : pathOnDisk(path);
}

/** The address on the web of a file of this package, if the manifest names a repository. */
export function publishedFile(...parts: string[]): string | undefined {
  return fileInRepository(manifest().repository, parts.join('/'));
}

/**
 * On the default branch, since an install from Git may be of a commit that has no tag.
 *
 * @example
 * fileInRepository('github:ada/lint', 'a.md') // => 'https://github.com/ada/lint/blob/HEAD/a.md'
 * fileInRepository({ url: 'git+ssh://git@gitlab.com/ada/lint.git' }, 'a.md') // => 'https://gitlab.com/ada/lint/blob/HEAD/a.md'
 * fileInRepository('git+file:///srv/lint', 'a.md') // => undefined
 */
export function fileInRepository(repository: Manifest['repository'], path: string): string | undefined {
  const { url = '', directory } =
    typeof repository === 'object' ? repository : { url: repository, directory: undefined };
  const [, service = 'github', short] = /^(?:(github|gitlab|bitbucket):)?([\w.-]+\/[\w.-]+)$/.exec(url) ?? [];
  const address = short ? `https://${service}.${service === 'bitbucket' ? 'org' : 'com'}/${short}` : url;
  const [, host, name] =
    /^(?:git\+)?https?:\/\/(?:[^@/]+@)?([^/]+)\/([^#]+)/.exec(address) ??
    /^(?:(?:git\+)?(?:ssh|git):\/\/(?:[^@/]+@)?|\w+@)([^/:]+)(?::\d+\/|[:/])([^#]+)/.exec(address) ??
    [];
  if (!host || !name) return undefined;
  const view = host === 'bitbucket.org' ? 'src' : 'blob';
  return [`https://${host}`, name.replace(/(?:\.git)?\/?$/, ''), view, 'HEAD', directory, path]
    .filter(Boolean)
    .join('/');
}

interface Manifest {
  readonly version: string;
  readonly repository?: string | { readonly url?: string; readonly directory?: string } | undefined;
}

let known: Manifest | undefined;
const manifest = (): Manifest => (known ??= JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as Manifest);

export function packageVersion(): string {
  return manifest().version;
}
