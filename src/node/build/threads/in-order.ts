/**
 * Works on some items at once, from now on, and gives the results in the order of the items. No more than `ahead` are
 * under way or waiting to be taken, which bounds their memory.
 */
export function inOrder<Item, Result>(
  items: readonly Item[],
  ahead: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  let next = 0;
  function startMore(): void {
    while (next < items.length && started.length < ahead) {
      const result = work(items[next++]);
      // A failure is met in its turn, unless an earlier one has ended it all.
      result.catch(() => {});
      started.push(result);
    }
  }

  async function* results(): AsyncGenerator<Result> {
    for (let first = started.shift(); first; first = started.shift()) {
      const result = await first;
      startMore();
      yield result;
    }
  }
  startMore();
  return results();
}
