/** Runs work one piece at a time for each name, and side by side across names. */
export class Turns {
  private readonly last = new Map<string, Promise<unknown>>();

  take<T>(name: string, work: () => Promise<T>): Promise<T> {
    const result = (this.last.get(name) ?? Promise.resolve()).then(work);
    this.last.set(name, Promise.allSettled([result]));
    return result;
  }
}
