/** A half-open range of UTF-16 offsets. It counts in the file's text unless the field that holds it says otherwise. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The index of the last of the ascending `values` that is at most `target`, or -1. */
export function lastAtMost(values: readonly number[], target: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle]! <= target) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
