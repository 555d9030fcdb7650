import type { Excerpt } from '../hosts/excerpt.js';
import type { Document, Fault, Project } from '../model/index.js';
import type { Allowance } from './repair/allowance.js';

/** What the parsers of one passage share. They add to `faults`. */
export interface Reading {
  readonly document: Document;
  readonly project: Project;
  readonly excerpt: Excerpt;
  readonly faults: Fault[];
  /** One for the whole document. */
  readonly allowance: Allowance;
}
