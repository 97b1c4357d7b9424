/** Runs a task one at a time. However often it is asked for meanwhile, it runs once more, on the latest state. */
export function latestOnly(task: (isLatest: () => boolean) => Promise<void>, onError: (error: unknown) => void) {
  let isRunning = false;
  let isWanted = false;
  return async (): Promise<void> => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted) {
      isWanted = false;
      await task(() => !isWanted).catch(onError);
    }
    isRunning = false;
  };
}
