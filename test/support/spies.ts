import { onTestFinished, vi } from "vitest";

/** A spy that lasts until the test ends. On a prototype, it sees every call that this process makes. */
export function spyOn(target, method) {
  const spy = vi.spyOn(target, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Runs `around(proceed, ...args)` in place of each call, with the call's `this`. */
export function intercept(target, method, around) {
  const original = target[method];
  return spyOn(target, method).mockImplementation(function (...args) {
    return around.call(this, () => original.apply(this, args), ...args);
  });
}
