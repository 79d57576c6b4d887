import { onTestFinished, vi } from "vitest";
import { NativeAdmin } from "../../provider/hbase/native/admin";

const WRITES = /^(create|modify|add|delete|enable|disable)(Table|Family|Namespace)$/;

/** The names of the schema writes that this process sends over native RPC, from now until the test ends. */
export function watchWrites() {
  const sent = [];
  for (const name of Object.getOwnPropertyNames(NativeAdmin.prototype).filter((name) => WRITES.test(name))) {
    const original = NativeAdmin.prototype[name];
    const spy = vi.spyOn(NativeAdmin.prototype, name).mockImplementation(function (...args) {
      sent.push(name);
      return original.apply(this, args);
    });
    onTestFinished(() => spy.mockRestore());
  }
  return sent;
}
