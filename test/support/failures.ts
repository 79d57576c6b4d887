import { expect } from "vitest";

/** Makes a function that gives the error of a promise, which has to reject with this class. */
export function failuresOf<Failure>(type: new (...args: never[]) => Failure) {
  return async (work: Promise<unknown>): Promise<Failure> => {
    const error = await work.then(
      () => undefined,
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(type);
    return error;
  };
}
