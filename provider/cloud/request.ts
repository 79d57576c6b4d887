/** A key, and where it was found, such as `ALICLOUD_ACCESS_KEY`. */
export interface Credentials {
  accessKeyId: string;
  accessKeySecret: string;
  securityToken?: string | undefined;
  origin: string;
}

/** An action's parameters under the API's own names. Those that are `undefined` are not sent. */
export type Parameters = Record<string, string | number | boolean | undefined>;

export interface ApiRequest {
  endpoint: string;
  version: string;
  action: string;
  parameters: Parameters;
  credentials: Credentials;
  timeoutMs: number;
}
