// What Pulumi's engine would be told of each resource: its arguments after transformations, its options and its identity.
import { createHash } from "node:crypto";
import { isPlain, mapValues, type Plain } from "../../provider/model/records";
import { UNKNOWN } from "../../provider/model/unknown";
import { isSecret, type Registered } from "./declared";

interface Alias {
  urn?: string;
  spec?: { name: string; type: string; parenturn?: string; noparent?: boolean };
}

interface Request {
  getType(): string;
  getName(): string;
  getParent(): string;
  getProtect(): boolean;
  getRetainondelete(): boolean;
  hasRetainondelete(): boolean;
  getIgnorechangesList(): string[];
  getAliasesList(): { toObject(): Alias }[];
  getObject(): { toJavaScript(): Plain };
}

/** The part of the SDK's mock of the engine that is used here. */
export interface Monitor {
  newUrn(parent: string, type: string, name: string): string;
  registerResource(request: Request, callback: unknown): unknown;
}

export interface Registration extends Registered {
  type: string;
  name: string;
  parent?: Registration;
  args: Plain;
}

/** A URN without its stack and project. */
export const identityOf = (urn: string): string => urn.split("::").slice(2).join("::");
export const nameIn = (identity: string): string => identity.slice(identity.indexOf("::") + 2);
const typesIn = (identity: string): string => identity.split("::")[0] ?? "";

function under(parent: string | undefined, type: string, name: string): string {
  const isTop = !parent || typesIn(parent) === "pulumi:pulumi:Stack";
  return `${isTop ? "" : `${typesIn(parent)}$`}${type}::${name}`;
}

/** The map fills as the program runs. */
export function watch(monitor: Monitor, project: string, stack: string): Map<string, Registration> {
  const registered = new Map<string, Registration>();
  const register = monitor.registerResource.bind(monitor);
  // The mock's own URNs name one ancestor only.
  monitor.newUrn = (parent, type, name) => `urn:pulumi:${stack}::${project}::${under(identityOf(parent), type, name)}`;
  monitor.registerResource = (request, callback) => {
    const registration = read(request, registered.get(identityOf(request.getParent())));
    const [identity = ""] = registration.identities;
    if (registered.has(identity)) throw new Error(`two resources have the URN ${identity}`);
    registered.set(identity, registration);
    return register(request, callback);
  };
  return registered;
}

function read(request: Request, parent: Registration | undefined): Registration {
  const sent = request.getObject().toJavaScript();
  const digest = (secret: unknown): string => createHash("sha256").update(JSON.stringify(secret)).digest("hex");
  return {
    type: request.getType(),
    name: request.getName(),
    parent,
    identities: identitiesOf(request, parent),
    protect: request.getProtect(),
    retainOnDelete: request.hasRetainondelete() ? request.getRetainondelete() : parent?.retainOnDelete,
    ignoreChanges: request.getIgnorechangesList(),
    args: hiding(sent, () => UNKNOWN) as Plain,
    digests: hiding(sent, digest) as Plain,
  };
}

/** Text that was built from an encrypted setting is as unknown as the setting. */
function hiding(value: unknown, standIn: (secret: unknown) => string): unknown {
  if (isSecret(value) || (typeof value === "string" && value.includes(UNKNOWN))) return standIn(value);
  if (Array.isArray(value)) return value.map((item) => hiding(item, standIn));
  return isPlain(value) ? mapValues(value, (inner) => hiding(inner, standIn)) : value;
}

/** As in the engine, a child inherits its parent's aliases, and a name that begins with the parent's follows it. */
function identitiesOf(request: Request, parent: Registration | undefined): string[] {
  const [type, name, above] = [request.getType(), request.getName(), identityOf(request.getParent())];
  const aliases = request.getAliasesList().map((alias) => {
    const { urn = "", spec } = alias.toObject();
    if (!spec) return identityOf(urn);
    const formerParent = spec.noparent ? undefined : identityOf(spec.parenturn ?? "") || above;
    return under(formerParent, spec.type || type, spec.name || name);
  });
  const own = [under(above, type, name), ...aliases];
  const inherited = (parent?.identities.slice(1) ?? []).flatMap((former) =>
    own.map((identity) => {
      const [prefix, child] = [nameIn(above), nameIn(identity)];
      const renamed = child.startsWith(prefix) ? nameIn(former) + child.slice(prefix.length) : child;
      return under(former, typesIn(identity).split("$").at(-1) ?? type, renamed);
    }),
  );
  return [...own, ...inherited];
}
