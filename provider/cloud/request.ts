/** A key, and where it was found, such as `ALICLOUD_ACCESS_KEY`. */
export interface Credentials {
  accessKeyId: string;
  accessKeySecret: string;
  securityToken?: string | undefined;
  origin: string;
}

/** An action's parameters under the API's own names. Those that are `undefined` are not sent. */
export type Parameters = Record<string, string | number | boolean | undefined>;

/** The version of each API that is called. Its key is also the prefix of its actions in RAM. */
export const API_VERSIONS = { hbase: "2019-01-01", lindorm: "2020-06-15" } as const;

export interface ApiRequest {
  endpoint: string;
  version: string;
  action: string;
  parameters: Parameters;
  credentials: Credentials;
  timeoutMs: number;
}
