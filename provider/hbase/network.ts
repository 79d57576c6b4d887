// Words for what goes wrong below any protocol.

export const NETWORK_HELP =
  "run from inside the instance's VPC or use its public endpoint, and add this machine's IP address to the instance's whitelist.";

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
