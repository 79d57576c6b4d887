import { NativeAdmin } from "../../provider/hbase/native/admin";
import { intercept } from "./spies";

const WRITES = /^(create|modify|add|delete|enable|disable)(Table|Family|Namespace)$/;

/** The names of the schema writes that this process sends over native RPC, from now until the test ends. */
export function watchWrites() {
  const sent = [];
  for (const name of Object.getOwnPropertyNames(NativeAdmin.prototype).filter((name) => WRITES.test(name))) {
    intercept(NativeAdmin.prototype, name, (proceed) => {
      sent.push(name);
      return proceed();
    });
  }
  return sent;
}
