// Turns what went wrong on the network or on the server into an `HBaseError`.

import { messageOf } from "../../model/errors";
import { HBaseError, type HBaseFailure } from "../errors";

export interface JavaException {
  className: string;
  /** The message, followed by the stack trace where the server sends one. */
  text: string;
}

interface Meaning {
  failure: HBaseFailure;
  help: string;
  classes: string[];
  /** Narrows a class that HBase uses for several things. */
  saying?: RegExp;
  /** Stands in where the server's whole message is a name. */
  inWords?: string;
  /** Stands in where the server's message would mislead. */
  instead?: string;
  /** The server is not, or no longer, the one to ask. */
  moved?: true;
}

const LONGEST_CAUSE = 400;
export const LATER = "run the same command again in a moment.";

export const NETWORK_HELP =
  "run from inside the instance's VPC or use its public endpoint, and add this machine's IP address to the instance's whitelist.";

const MEANINGS: Meaning[] = [
  {
    failure: "exists",
    classes: ["TableExistsException", "NamespaceExistException"],
    inWords: "it exists already",
    help: "choose another name, or take it over with `adopt: true`.",
  },
  {
    failure: "exists",
    classes: ["InvalidFamilyOperationException"],
    saying: /already exists/,
    help: "the table was changed from outside. Run `pulumi refresh`, then try again.",
  },
  {
    failure: "not-found",
    classes: ["NamespaceNotFoundException"],
    inWords: "the namespace does not exist",
    help: "check the name, or declare the namespace with `hbase.Namespace` and pass its `name` to the table.",
  },
  {
    failure: "not-found",
    classes: ["TableNotFoundException", "TableStateNotFoundException"],
    inWords: "the table does not exist",
    help: "check the name. If it was removed from outside, run `pulumi refresh`.",
  },
  {
    failure: "not-found",
    classes: ["InvalidFamilyOperationException"],
    saying: /does not exist/,
    help: "the table was changed from outside. Run `pulumi refresh`, then try again.",
  },
  {
    failure: "needs-disable",
    classes: ["TableNotDisabledException"],
    inWords: "the table is not disabled",
    help: "the server does this only to a disabled table. Disable it first.",
  },
  {
    failure: "unsupported",
    classes: ["AccessDeniedException", "AccessControlException"],
    saying: /^Authentication is required/,
    instead: "it asks for a Kerberos login, which this package does not support",
    help: "use a cluster with simple authentication, or a Thrift2 gateway in HTTP mode through `thrift`.",
  },
  {
    failure: "exists",
    classes: ["SnapshotExistsException"],
    help: "choose another name, or remove that one with `delete_snapshot` in the HBase shell.",
  },
  {
    failure: "not-found",
    classes: ["SnapshotCreationException"],
    saying: /doesn't exist/,
    help: "check the name. If it was removed from outside, run `pulumi refresh`.",
  },
  {
    failure: "busy",
    classes: ["SnapshotCreationException", "HBaseSnapshotException"],
    saying:
      /already running another|Failed to submit|isn't fully|entirely open|Regions moved|NotServingRegion|No region info/i,
    help: `another snapshot is running, or regions are moving: ${LATER}`,
  },
  {
    failure: "busy",
    classes: ["DoNotRetryRegionException", "DoNotRetryIOException", "UnknownRegionException", "IOException"],
    saying: /NOT splittable|is not (?:OPEN|online)|No RegionState|is (?:closing|closed)|\bin transition/i,
    help: `a region is moving or has just split: ${LATER}`,
  },
  {
    failure: "denied",
    classes: ["AccessDeniedException", "AccessControlException", "AuthorizationException", "BadAuthException"],
    help: "grant this user the right, or name another in HADOOP_USER_NAME. Kerberos logins are not supported.",
  },
  {
    failure: "busy",
    classes: [
      "PleaseHoldException",
      "ServerNotRunningYetException",
      "MasterNotRunningException",
      "MasterStoppedException",
      "RegionServerStoppedException",
      "RegionServerAbortedException",
      "NotServingRegionException",
      "RegionMovedException",
      "RegionOpeningException",
    ],
    moved: true,
    help: `a server is starting or stopping, or a region is moving: ${LATER}`,
  },
  {
    failure: "busy",
    classes: [
      "CallQueueTooBigException",
      "CallDroppedException",
      "RegionTooBusyException",
      "RpcThrottlingException",
      "ThrottlingException",
      "UnknownScannerException",
      "ScannerResetException",
      "LeaseException",
    ],
    help: `the server is overloaded: ${LATER}`,
  },
  {
    failure: "interrupted",
    classes: [
      "InterruptedIOException",
      "TimeoutIOException",
      "CallTimeoutException",
      "SocketTimeoutException",
      "ConnectException",
      "ConnectionClosedException",
      "RetriesExhaustedException",
      "RetriesExhaustedWithDetailsException",
      "ProcedureAbortedException",
      "UnknownSnapshotException",
      "DroppedSnapshotException",
    ],
    help: `the server could not finish, and may have done a part: ${LATER}`,
  },
  {
    failure: "protocol",
    classes: ["FatalConnectionException", "WrongVersionException", "UnknownServiceException"],
    moved: true,
    help: "check that this is Apache HBase or a Standard Edition instance. Other editions are reached through `thrift`.",
  },
  {
    failure: "refused",
    classes: ["TableNotEnabledException"],
    inWords: "the table is not enabled",
    help: "look at the table's state in the HBase shell. One that stays DISABLING or ENABLING needs repair with HBCK2.",
  },
  {
    failure: "refused",
    classes: ["QuotaExceededException", "DoNotRetryIOException", "IOException"],
    saying: /quota|is not allowed to have|cannot be created as it would exceed/i,
    help: "raise the quota in the namespace's `configuration`, or use fewer tables or regions.",
  },
  {
    failure: "refused",
    classes: ["ConstraintException"],
    saying: /Only empty namespaces/,
    help: "delete the namespace's tables first.",
  },
];

const OTHERWISE: Meaning = {
  failure: "refused",
  classes: [],
  help: "correct what the server names. If the cause is unclear, the master's log has the details.",
};

/** The server answered, with an exception. */
export class ServerError extends HBaseError {
  /** Whether the next call should look the server up again. */
  readonly moved: boolean;

  /** `doing` completes "could not ...". */
  constructor(
    doing: string,
    readonly exception: JavaException,
  ) {
    const name = exception.className.split(/[.$]/).at(-1) || "an exception";
    const cause = causeOf(exception);
    const meaning =
      MEANINGS.find(({ classes, saying }) => classes.includes(name) && (saying?.test(cause) ?? true)) ?? OTHERWISE;
    const words = meaning.instead ?? (cause.includes(" ") ? cause : (meaning.inWords ?? cause));
    super(meaning.failure, `HBase could not ${doing}: ${words ? `${words} (${name})` : name}.`, meaning.help);
    this.moved = meaning.moved ?? false;
  }
}

/** The message alone, on one line, without class names and without HBase's advice to switch its checks off. */
function causeOf({ className, text }: JavaException): string {
  const message = text.slice(0, 10 * LONGEST_CAUSE).split(/\n\s*at /, 1)[0] ?? "";
  const cause = (message.trim() === className ? "" : message)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/^(?:(?:[a-z]\w*\.)+[A-Z][\w$]*(?:\([\w.$]+\))?: )+/, "")
    .replace(/ ?Set hbase\.table\.sanity\.checks to false.*/, "")
    .replace(/[. ]+$/, "");
  return cause.length > LONGEST_CAUSE ? `${cause.slice(0, LONGEST_CAUSE)}...` : cause;
}

/** A master's first complaint about a codec is whatever its class loader threw, so the request supplies the name. */
export function blameCodec(error: unknown, doing: string, codecs: string[]): unknown {
  if (!(error instanceof ServerError) || error.failure !== "refused" || codecs.length === 0) return error;
  const { text } = error.exception;
  if (!/CompressionTest|Compression algorithm|Compression[.$]Algorithm/.test(text)) return error;
  const cause = causeOf(error.exception);
  const named = codecs.filter((codec) => cause.toUpperCase().includes(codec));
  return new HBaseError(
    "refused",
    `HBase could not ${doing}: the server lacks the ${(named.length > 0 ? named : codecs).join(" or ")} codec (${cause}).`,
    "choose a `compression` that the server has (GZ and NONE always work), or install the codec on every server.",
  );
}

export function notSplittable(doing: string): HBaseError {
  return new HBaseError("busy", `HBase cannot ${doing} yet: it still refers to its parent's files.`, LATER);
}

/** A connection broke while it was in use. */
export class ConnectionLost extends HBaseError {
  constructor(peer: string, reason: string) {
    super("interrupted", `the connection to ${peer} was lost: ${reason}.`, LATER);
  }
}

export function noAnswer(peer: string, doing: string, limitMs: number): HBaseError {
  return new HBaseError(
    "interrupted",
    `${peer} gave no answer in ${printMs(limitMs)} when asked to ${doing}.`,
    `check the load on the instance, then ${LATER}`,
  );
}

export function notHBase(peer: string, cause: unknown): HBaseError {
  return new HBaseError(
    "protocol",
    `${peer} does not answer as HBase does: ${messageOf(cause)}.`,
    "check that `zookeeper` and `znode` belong to this cluster, and that its servers' host names resolve to them.",
  );
}

export function printMs(ms: number): string {
  return `${Number((ms / 1000).toFixed(1))} s`;
}

const SOCKET_ERRORS: Record<string, string> = {
  ECONNREFUSED: "connection refused",
  ECONNRESET: "connection reset",
  EPIPE: "connection reset",
  ENOTFOUND: "unknown host",
  EAI_AGAIN: "the host name could not be resolved",
  EHOSTUNREACH: "no route to the host",
  ENETUNREACH: "no route to the network",
  ETIMEDOUT: "timed out",
};

export function socketReason(error: NodeJS.ErrnoException): string {
  return SOCKET_ERRORS[error.code ?? ""] ?? (error.message || error.code || "socket error");
}
