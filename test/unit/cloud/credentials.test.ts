import { createServer } from "node:http";
import { describe, expect, vi } from "vitest";
import { chooseRole } from "../../../provider/cloud/credentials/role";
import { chooseSource } from "../../../provider/cloud/credentials/source";
import type { StandIn } from "../../../sandbox/stand-in";
import { ask, clientOf, configOf, dump, failureOf, listen, test, write } from "./support";

const keysUsed = (standIn: StandIn) => standIn.calls.map((call) => call.parameters.AccessKeyId);
const inMinutes = (minutes: number) => new Date(Date.now() + minutes * 60_000);
const skip = (minutes: number) => vi.useFakeTimers({ toFake: ["Date"], now: inMinutes(minutes) });

function writeProfiles(home: string, keyIds: Record<string, string>) {
  const profiles = Object.entries(keyIds).map(([name, id]) => ({
    name,
    mode: "AK",
    access_key_id: id,
    access_key_secret: "s",
  }));
  write(home, ".aliyun/config.json", JSON.stringify({ current: "default", profiles }));
}

describe("the source", () => {
  test("is config, then each family of variables, then the chain", async ({ standIn, home }) => {
    for (const id of ["config", "old", "new", "joined", "chain"]) standIn.keys.set(id, { secret: "s" });
    writeProfiles(home, { default: "chain" });
    const joined = { ALIBABACLOUD_ACCESS_KEY_ID: "joined", ALIBABACLOUD_ACCESS_KEY_SECRET: "s" };
    const current = { ...joined, ALIBABA_CLOUD_ACCESS_KEY_ID: "new", ALIBABA_CLOUD_ACCESS_KEY_SECRET: "s" };
    // The token belongs to another family's key, and the stand-in would refuse it.
    const all = { ...current, ALICLOUD_ACCESS_KEY: "old", ALICLOUD_SECRET_KEY: "s", ALIBABA_CLOUD_SECURITY_TOKEN: "t" };
    await ask(clientOf(standIn, { env: all, stack: { "alicloud:accessKey": "config", "alicloud:secretKey": "s" } }));
    for (const env of [all, current, joined, { ALICLOUD_ACCESS_KEY: "" }]) await ask(clientOf(standIn, { env }));
    expect(keysUsed(standIn)).toEqual(["config", "old", "new", "joined", "chain"]);
  });

  test("is read on every call", async ({ standIn }) => {
    const stack: Record<string, string> = {};
    const client = clientOf(standIn, { stack });
    await ask(client);
    standIn.keys.set("next", { secret: "s", token: "t" });
    Object.assign(stack, { "alicloud:accessKey": "next", "alicloud:secretKey": "s", "alicloud:securityToken": "t" });
    await ask(client);
    expect(keysUsed(standIn)).toEqual(["sandbox-key-id", "next"]);
  });

  test.for<[Record<string, string>, string]>([
    [{ "alicloud:accessKey": "zq" }, "alicloud:accessKey is set, but alicloud:secretKey is not"],
    [{ "alicloud:securityToken": "zq" }, "alicloud:securityToken is set, but alicloud:accessKey is not"],
    [{ ALICLOUD_SECRET_KEY: "zq" }, "ALICLOUD_SECRET_KEY is set, but ALICLOUD_ACCESS_KEY is not"],
    [{ "alicloud:profile": "a", "alicloud:ecsRoleName": "b" }, "alicloud:profile and alicloud:ecsRoleName each"],
    [{ "alicloud:assumeRoleWithOidc": "{}" }, "alicloud:assumeRoleWithOidc is not supported"],
    [{ "alicloud:profile": "a", "alicloud:sharedCredentialsFile": "f" }, "sharedCredentialsFile is not supported"],
    [{ "alicloud:assumeRole": '{"roleArn":"a","extrnalId":"zq"}' }, "alicloud:assumeRole is not valid"],
    [{ "alicloud:assumeRole": "acs:ram::1:role/a" }, "alicloud:assumeRole is not valid"],
    [{ "alicloud:profile": "absent" }, "no Alibaba Cloud credentials came from alicloud:profile"],
  ])("%j is refused, though another key would work", async ([values, problem], { standIn }) => {
    const error = await failureOf(ask(clientOf(standIn, { stack: values, env: { ...standIn.env, ...values } })));
    expect(error.problem).toContain(problem);
    expect(dump(error)).not.toContain("zq");
    expect(standIn.calls).toEqual([]);
  });

  test("may be an ECS role", () => {
    const fromConfig = chooseSource(configOf({ "alicloud:ecsRoleName": "a" }, { ALICLOUD_ECS_ROLE_NAME: "b" }));
    expect(fromConfig).toMatchObject({ kind: "ecsRole", value: "a" });
    expect(chooseSource(configOf({}, { ALICLOUD_ECS_ROLE_NAME: "b" }))).toMatchObject({ kind: "ecsRole", value: "b" });
  });
});

describe("profiles and the chain", () => {
  test("a named profile is found in either file", async ({ standIn, home }) => {
    for (const id of ["json", "ini"]) standIn.keys.set(id, { secret: "s" });
    writeProfiles(home, { default: "unused", a: "json" });
    write(home, ".alibabacloud/credentials", "[b]\ntype=access_key\naccess_key_id=ini\naccess_key_secret=s");
    await ask(clientOf(standIn, { stack: { "alicloud:profile": "a" } }));
    await ask(clientOf(standIn, { env: { ALICLOUD_PROFILE: "b" } }));
    expect(keysUsed(standIn)).toEqual(["json", "ini"]);
  });

  test("a broken file is not quoted, and the chain starts over once it is mended", async ({ standIn, home }) => {
    write(home, ".aliyun/config.json", '{"profiles":[{"access_key_secret":"hunter2"');
    const client = clientOf(standIn, { env: {} });
    const error = await failureOf(ask(client));
    expect(error).toMatchObject({ code: "NoCredentials", transient: false });
    expect(dump(error)).not.toContain("hunter2");

    standIn.keys.set("mended", { secret: "s" });
    writeProfiles(home, { default: "mended" });
    await Promise.all([ask(client), ask(client)]);
    expect(keysUsed(standIn)).toEqual(["mended", "mended"]);
  });

  test("a rejected key is looked up again", async ({ standIn, home }) => {
    const client = clientOf(standIn, { env: {} });
    for (const id of ["first", "second"]) {
      standIn.keys.clear();
      standIn.keys.set(id, { secret: "s" });
      writeProfiles(home, { default: id });
      await ask(client);
    }
    expect(keysUsed(standIn)).toEqual(["first", "first", "second"]);
  });

  test("a temporary key is shared, and renewed before it expires", async ({ standIn }) => {
    let issued = 0;
    const issuer = createServer((_, response) => {
      const [id, expiresAt] = [`STS.${++issued}`, inMinutes(60)];
      standIn.keys.set(id, { secret: "s", token: "t", expiresAt });
      const Expiration = expiresAt.toISOString().replace(/\.\d+/, "");
      response.end(JSON.stringify({ AccessKeyId: id, AccessKeySecret: "s", SecurityToken: "t", Expiration }));
    });
    const client = clientOf(standIn, { stack: { "alicloud:credentialsUri": `http://${await listen(issuer)}` } });
    await Promise.all([ask(client), ask(client)]);
    await ask(client);
    skip(58);
    await ask(client);
    expect(keysUsed(standIn)).toEqual(["STS.1", "STS.1", "STS.1", "STS.2"]);
  });

  test("a silent source is given up on in time", async ({ standIn }) => {
    const stack = { "alicloud:credentialsUri": `http://${await listen(createServer())}` };
    const start = performance.now();
    const error = await failureOf(ask(clientOf(standIn, { stack, quick: true, timeoutMs: 100 })));
    expect(error).toMatchObject({ code: "NoCredentials", transient: true });
    expect(performance.now() - start).toBeLessThan(4000);
  });
});

describe("a role", () => {
  const roleArn = "acs:ram::1:role/deploy";
  const stack = { "alicloud:assumeRole": JSON.stringify({ roleArn, sessionExpiration: 900, externalId: "x" }) };

  test("is assumed once, and again before its key expires", async ({ standIn }) => {
    const client = clientOf(standIn, { stack });
    await Promise.all([ask(client), ask(client)]);
    skip(12);
    await ask(client);
    const [own, first, second] = standIn.keys.keys();
    expect(keysUsed(standIn)).toEqual([own, first, first, own, second]);
    expect(standIn.calls[0].parameters).toMatchObject({ RoleArn: roleArn, DurationSeconds: "900", ExternalId: "x" });
  });

  test("is asked for again after throttling", async ({ standIn }) => {
    standIn.inject({ code: "Throttling" }, { action: "AssumeRole" });
    await ask(clientOf(standIn, { stack }));
    expect(standIn.calls.map((call) => call.action)).toEqual(["AssumeRole", "AssumeRole", "DescribeInstance"]);
  });

  test("that is denied stops the call", async ({ standIn }) => {
    standIn.inject({ code: "NoPermission", status: 403 });
    expect((await failureOf(ask(clientOf(standIn, { stack })))).help).toContain("sts:AssumeRole");
    expect(standIn.calls).toHaveLength(1);
  });

  test("may come from a variable, unless that is the OIDC role's", () => {
    const from = (env: Record<string, string>) => chooseRole(configOf({}, env))?.roleArn;
    expect(from({ ALICLOUD_ASSUME_ROLE_ARN: "a", ALIBABA_CLOUD_ROLE_ARN: "b" })).toBe("a");
    expect(from({ ALIBABA_CLOUD_ROLE_ARN: "b" })).toBe("b");
    expect(from({ ALIBABA_CLOUD_ROLE_ARN: "b", ALIBABA_CLOUD_OIDC_PROVIDER_ARN: "p" })).toBeUndefined();
  });
});
