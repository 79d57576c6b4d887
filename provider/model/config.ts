/** Where settings and secrets come from. Both are read when needed, so that a secret is never copied anywhere. */
export interface Config {
  /** A value of the stack's config by its full key, such as `alicloud:region`. */
  get(key: string): string | undefined;
  env: Readonly<Record<string, string | undefined>>;
}
