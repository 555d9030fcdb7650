export interface Schedule<Item, Value> {
  /** How many items may be under way at once. */
  readonly workers: number;
  /** Must not reject. */
  process(item: Item): Promise<Value>;
  /** Called for each item that was started, in the order of the items, as early as that order allows. */
  deliver(item: Item, value: Value): void;
  /** Once true, no further item is started. */
  isStopped(): boolean;
}

/** Works through `items` side by side, while their results come out as if one at a time. */
export async function inOrder<Item, Value>(items: readonly Item[], schedule: Schedule<Item, Value>): Promise<void> {
  const finished = new Map<number, Value>();
  let started = 0;
  let delivered = 0;

  async function work(): Promise<void> {
    while (started < items.length && !schedule.isStopped()) {
      const index = started++;
      finished.set(index, await schedule.process(items[index]!));
      for (; finished.has(delivered); finished.delete(delivered++)) {
        schedule.deliver(items[delivered]!, finished.get(delivered)!);
      }
    }
  }

  await Promise.all(Array.from({ length: Math.min(schedule.workers, items.length) }, work));
}
