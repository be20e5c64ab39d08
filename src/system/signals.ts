const STOPPING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The signals that would end this process go to `handler` instead, until the function that is returned is called. */
export function onStoppingSignals(handler: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOPPING_SIGNALS) process.on(signal, handler);
  return () => STOPPING_SIGNALS.forEach((signal) => process.off(signal, handler));
}
