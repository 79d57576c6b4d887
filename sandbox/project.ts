import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { scratch } from "./scratch";
import { type Tethered, tether } from "./tether";

export const CHECKOUT = resolve(__dirname, "..");

export interface Outcome {
  code: number | null;
  stdout: string;
  /** Standard output, then standard error. */
  output: string;
}

export interface ProjectOptions {
  env: NodeJS.ProcessEnv;
  /** `false` leaves node_modules to a package manager. */
  link?: boolean;
}

/** A Pulumi project in a temporary folder, with a backend of its own. It uses this checkout's build. */
export class Project {
  private readonly folder = scratch("project");
  dir = join(this.folder.path, "app");
  readonly env: NodeJS.ProcessEnv;

  constructor({ env, link = true }: ProjectOptions) {
    this.env = { ...env, PULUMI_BACKEND_URL: `file://${this.folder.path}`, PULUMI_NODEJS_TRANSPILE_ONLY: "true" };
    this.write("Pulumi.yaml", "name: shop\nruntime:\n  name: nodejs\n  options:\n    typescript: false\n");
    this.write("package.json", '{ "name": "shop", "private": true }\n');
    if (!link) return;
    mkdirSync(join(this.dir, "node_modules/@pulumi"), { recursive: true });
    for (const name of ["@pulumi/pulumi", "typescript"]) this.link(join(CHECKOUT, "node_modules", name), name);
    mkdirSync(join(this.dir, "node_modules/pulumi-apsaradb-hbase"));
    copyFileSync(join(CHECKOUT, "package.json"), join(this.dir, "node_modules/pulumi-apsaradb-hbase/package.json"));
    this.link(join(CHECKOUT, "dist"), "pulumi-apsaradb-hbase/dist");
  }

  useExample(name: string): void {
    this.useProgram(join(CHECKOUT, "examples", name, "index.ts"));
  }

  /** Makes a TypeScript file the program. */
  useProgram(file: string): void {
    this.write("Pulumi.yaml", "name: shop\nruntime: nodejs\n");
    this.write("tsconfig.json", '{ "compilerOptions": { "target": "es2022", "module": "nodenext" } }\n');
    this.write("index.ts", readFileSync(file, "utf8"));
  }

  write(file: string, content: string): void {
    mkdirSync(dirname(join(this.dir, file)), { recursive: true });
    writeFileSync(join(this.dir, file), content);
  }

  edit(file: string, before: string, after: string): void {
    const content = readFileSync(join(this.dir, file), "utf8");
    if (!content.includes(before)) throw new Error(`${file} has no ${before}`);
    this.write(file, content.replaceAll(before, after));
  }

  start(command: string, ...args: string[]): Tethered & { outcome: Promise<Outcome> } {
    const running = tether(command, args, { cwd: this.dir, env: this.env });
    const { stdin, stdout, stderr } = running.child;
    stdin?.end();
    const read = (stream: typeof stdout): Promise<string> | string => (stream ? text(stream) : "");
    const outcome = Promise.all([running.exited, read(stdout), read(stderr)]);
    return { ...running, outcome: outcome.then(([code, out, err]) => ({ code, stdout: out, output: out + err })) };
  }

  run(command: string, ...args: string[]): Promise<Outcome> {
    return this.start(command, ...args).outcome;
  }

  pulumi(...args: string[]): Promise<Outcome> {
    return this.run("pulumi", "--non-interactive", ...args);
  }

  /** Runs a Pulumi command that has to work. */
  async must(...args: string[]): Promise<string> {
    const { code, output } = await this.pulumi(...args);
    if (code !== 0) throw new Error(`pulumi ${args.join(" ")} failed:\n${output}`);
    return output;
  }

  async initStack(config: Record<string, string>, stack: string = "dev"): Promise<void> {
    const lines = Object.entries(config).map(([key, value]) => `  ${key}: ${JSON.stringify(value)}\n`);
    if (lines.length > 0) this.write(`Pulumi.${stack}.yaml`, `config:\n${lines.join("")}`);
    await this.must("stack", "init", stack);
    this.env.PULUMI_STACK = stack;
  }

  remove(): Promise<void> {
    return this.folder.remove();
  }

  private link(target: string, name: string): void {
    symlinkSync(target, join(this.dir, "node_modules", name));
  }
}
