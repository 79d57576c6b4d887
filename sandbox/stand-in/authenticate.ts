import { createHmac } from "node:crypto";
import type { Key } from "./account";
import { type Parameters, Refusal, required } from "./refusal";

const ALLOWED_SKEW_MS = 15 * 60_000;

/** Checks a request as the API's gateway does, with signature version 1.0, and records its nonce. */
export function authenticate(
  method: string,
  parameters: Parameters,
  keys: Map<string, Key>,
  usedNonces: Set<string>,
): void {
  const key = keys.get(required(parameters, "AccessKeyId"));
  if (!key) throw new Refusal(404, "InvalidAccessKeyId.NotFound", "Specified access key is not found.");
  checkTimestamp(required(parameters, "Timestamp"));
  checkSignature(method, parameters, key.secret);
  checkToken(parameters, key);

  const nonce = required(parameters, "SignatureNonce");
  if (usedNonces.has(nonce))
    throw new Refusal(400, "SignatureNonceUsed", "Specified signature nonce was used already.");
  usedNonces.add(nonce);
}

export function stringToSign(method: string, parameters: Parameters): string {
  const query = Object.entries(parameters)
    .filter(([name]) => name !== "Signature")
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map((pair) => pair.map(percentEncode).join("="))
    .join("&");
  return [method, "/", query].map(percentEncode).join("&");
}

export function sign(text: string, secret: string): string {
  return createHmac("sha1", `${secret}&`).update(text).digest("base64");
}

/** RFC 3986: every byte but those of the unreserved characters. */
function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

function checkTimestamp(timestamp: string): void {
  const time = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$/.test(timestamp) ? Date.parse(timestamp) : Number.NaN;
  if (Number.isNaN(time)) {
    throw new Refusal(400, "InvalidTimeStamp.Format", "Specified time stamp or date value is not well formatted.");
  }
  if (Math.abs(Date.now() - time) > ALLOWED_SKEW_MS) {
    throw new Refusal(400, "InvalidTimeStamp.Expired", "Specified time stamp or date value is expired.");
  }
}

function checkSignature(method: string, parameters: Parameters, secret: string): void {
  for (const [name, value] of Object.entries({ SignatureMethod: "HMAC-SHA1", SignatureVersion: "1.0" })) {
    if (required(parameters, name) !== value) {
      throw new Refusal(400, `Invalid${name}`, `Specified parameter ${name} is not valid.`);
    }
  }
  const text = stringToSign(method, parameters);
  if (required(parameters, "Signature") !== sign(text, secret)) {
    const message = `Specified signature is not matched with our calculation. server string to sign is:${text}`;
    throw new Refusal(400, "SignatureDoesNotMatch", message);
  }
}

function checkToken(parameters: Parameters, key: Key): void {
  if (key.token !== undefined) required(parameters, "SecurityToken");
  if (parameters.SecurityToken !== key.token) {
    const message = "Specified SecurityToken mismatch with the AccessKey.";
    throw new Refusal(400, "InvalidSecurityToken.MismatchWithAccessKey", message);
  }
  if (key.expiresAt && key.expiresAt.getTime() <= Date.now()) {
    throw new Refusal(400, "InvalidSecurityToken.Expired", "Specified SecurityToken is expired.");
  }
}
