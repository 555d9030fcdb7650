// The records that following a scope's examples gives.
import type { Example } from '../../model/index.js';
import type { Module } from '../../project/python/modules.js';
import type { MappedText } from '../../text/mapped-text.js';
import type { Span } from '../../text/span.js';
import type { Member, Value } from './values.js';

/** A value that is worked out only if something is done with it. Undefined if it has nothing to do with the project. */
export type Lazy = (() => Value | undefined) | undefined;

/** Code that is followed: an example, or set-up from the settings. */
export interface Code {
  readonly example: Example | undefined;
  readonly source: MappedText;
  /** Whether it is followed only for the names that it binds. */
  readonly isExcused: boolean;
}

/** What a name is bound to. */
export interface Slot {
  readonly value: Lazy;
  /** The project's own definition, if the name is one of a module. */
  readonly member?: Member | undefined;
  /** The import that bound it, if that was by this same name. */
  readonly origin?: Use | undefined;
  /** Where an example bound it. */
  readonly binder?: Word | undefined;
}

export interface Word {
  readonly name: string;
  readonly code: Code;
  /** In `code.source`. */
  readonly start: number;
}

export type Role =
  | {
      readonly kind: 'name';
      readonly slot: Slot | undefined;
      readonly isCalled: boolean;
      /** Whether later code may run first, as for a name in a function. */
      readonly isDeferred: boolean;
      /** What it is a whole argument of. */
      readonly argumentOf?: Lazy;
    }
  /** A part of a dotted import. The first has no parent. */
  | { readonly kind: 'module'; readonly parent: Module | undefined }
  | { readonly kind: 'member'; readonly owner: Value; readonly isImport: boolean }
  /** An attribute of something from the project whose class is not known. */
  | { readonly kind: 'attribute' }
  | { readonly kind: 'keyword'; readonly callee: Value; readonly given: readonly string[] };

export type Use = Word &
  Role & {
    /** Whether the example allows for it to fail. */
    readonly isExcused: boolean;
  };

export const spanOf = ({ code, start, name }: Word): Span => code.source.spanOf(start, start + name.length);
