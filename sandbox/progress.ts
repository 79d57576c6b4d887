export type Progress = (message: string) => void;

export interface Reporting {
  /** Where progress goes: standard error, unless given. */
  progress?: Progress;
}

export const toStderr: Progress = (message) => void process.stderr.write(`${message}\n`);

/** Announces slow work, and shows every so often that it is still going. */
export async function announce<T>(progress: Progress, what: string, work: () => Promise<T>): Promise<T> {
  const started = Date.now();
  progress(`${what}...`);
  const timer = setInterval(() => progress(`${what}: ${Math.round((Date.now() - started) / 1000)} s so far`), 30_000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
  }
}
