export interface ScheduledTask {
  run: () => void;
  cancel: () => void;
}

/** Runs `task` once a burst of calls is over, and never two at a time. */
export function scheduleTask(
  delay: number,
  onError: (error: unknown) => void,
  task: () => Promise<void>,
): ScheduledTask {
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  return {
    run() {
      clearTimeout(timer);
      timer = setTimeout(() => void (running = running.then(task).catch(onError)), delay).unref();
    },
    cancel: () => clearTimeout(timer),
  };
}
