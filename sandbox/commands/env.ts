import { delimiter } from "node:path";
import { type RunningSandbox, runningSandbox } from "../record";

export async function env(): Promise<void> {
  process.stdout.write(exportLines(await runningSandbox()));
}

export function exportLines({ env, pulumiFolders }: Pick<RunningSandbox, "env" | "pulumiFolders">): string {
  const lines = Object.entries(env).map(([name, value]) =>
    // The shell that reads this keeps its own PATH, which may differ from the one that `up` had.
    name === "PATH"
      ? `export PATH=${quote(pulumiFolders.join(delimiter))}${delimiter}"$PATH"\n`
      : `export ${name}=${quote(value)}\n`,
  );
  return lines.join("");
}

function quote(value: string): string {
  return `'${value.replaceAll("'", "'\\''")}'`;
}
