import type { Analysis, Result } from '../model.js';
import { RunnerError } from './errors.js';

export function runSync(_analysis: Analysis): Result[] {
  throw new RunnerError('This build has no supervisor');
}
