/** The result of code that a user's files or objects can make fail, or undefined if it throws. */
export function attempt<Value>(compute: () => Value): Value | undefined {
  try {
    return compute();
  } catch {
    return undefined;
  }
}
