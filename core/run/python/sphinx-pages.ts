// Sphinx runs a docstring as a part of the page that includes it, after that page's set-up and the examples above.
import { attempt } from '../../attempt.js';
import { analyse } from '../../examples/analyse.js';
import { readDocument } from '../../files/read.js';
import type { Analysis, Project } from '../../model/index.js';
import type { SourceFile } from '../../project/runners/folder.js';
import { filesUnder } from '../../project/runners/repository.js';
import type { Place } from '../../project/runners/runner.js';
import { autodocPages, includes, inclusionsIn, sphinx } from '../../project/runners/sphinx.js';
import { sheetsOf, type Entry } from './conventions.js';
import { namesOf } from './names.js';

export interface Page {
  readonly path: string;
  readonly text: string;
  readonly inclusions: ReturnType<typeof inclusionsIn>;
}

const pages = new WeakMap<SourceFile, Page>();

function pageOf(file: SourceFile): Page {
  if (!pages.has(file)) {
    const text = attempt(() => readDocument(file.path).text) ?? '';
    pages.set(file, { path: file.path, text, inclusions: inclusionsIn(text) });
  }
  return pages.get(file)!;
}

/** Where a docstring stands in the documentation. `autosummary` gives it a page of its own, which is not on the disk. */
export function inclusionOf(place: Place, module: string, name: string): { page?: Page; at: number } | undefined {
  const found = autodocPages(place)
    .map(pageOf)
    .flatMap((page) =>
      page.inclusions.filter((each) => includes(each, module, name)).map((each) => ({ ...each, page })),
    );
  // A directive that names the object is surer than one that names a package above it.
  const direct =
    found.find(({ kind }) => kind !== 'summary' && kind !== 'module') ?? found.find(({ kind }) => kind === 'module');
  return direct ?? (found.length > 0 ? { at: 0 } : undefined);
}

/** The examples of the page itself. */
export function entriesOf({ path, text }: Page, place: Place, project: Project): Entry[] {
  const page = attempt(() => analyse({ path, text }, project));
  const isPrompt = ({ kind }: { kind: string }): boolean => kind === 'prompt';
  return page ? sheetsOf(page, { ...place, path, isModule: false }, sphinx, isPrompt).flat() : [];
}

const docstringFiles = { names: /\.py$/, needles: ['>>>'], pattern: />>> / };

/** Whether a name may come from the docstring of another module, which Sphinx puts higher up on the same page. */
export function isBoundByIncluded(name: string, { path }: Analysis, place: Place, page: string, at: number): boolean {
  const targets = inclusionsIn(page).filter((each) => each.at < at && each.kind !== 'summary');
  const owners = targets.map(({ target }) => target.split('.').at(-1)!);
  if (owners.length === 0) return false;
  return filesUnder(place.root, docstringFiles).some((file) => {
    if (file.path === path || !file.text.includes(name)) return false;
    const isIncluded = owners.some((owner) => file.path.includes(owner) || file.text.includes(` ${owner}`));
    return isIncluded && (file.text.match(/(?<=>>> ).*/g) ?? []).some((code) => namesOf(code).bound.has(name));
  });
}
