import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { Reader } from "protobufjs/light";
import { describe, expect, inject, onTestFinished, test } from "vitest";
import { FrameReader } from "../../provider/hbase/native/framing";
import { findMaster } from "../../provider/hbase/native/locate";
import { RequestHeader } from "../../provider/hbase/native/messages";
import { closedAddress } from "../../sandbox/loopback";
import {
  enhancedInstance,
  lindormInstance,
  otherInstance,
  standardInstance,
  startStandIn,
} from "../../sandbox/stand-in";
import { offlineProject } from "../support/cli";
import { forward, serveGateway } from "../support/gateways";
import { fakeServer, fakeZooKeeper, listen, Thrown, znodesOf } from "../unit/hbase/native/peers";
import { reply } from "../unit/hbase/thrift2/peers";

const { zookeeper, thrift, env: sandboxEnv } = inject("sandbox");
const WRONG = "not-the-right-secret";
const SECRETS = new RegExp(`sandbox-key-|initial-root-password|${sandboxEnv.HBASE_PASSWORD}|${WRONG}`);

/** The built command, with a stand-in of its own in front of the sandbox's servers. */
async function clinic(servers = {}) {
  const standIn = await startStandIn({ zookeeper, thrift, ...servers });
  onTestFinished(() => standIn.stop());
  const project = offlineProject({ "index.js": "" }, { ...sandboxEnv, ...standIn.env });
  project.env.HOME = project.dir;
  async function run(...args) {
    const outcome = await project.cli("doctor", ...args);
    expect(outcome.output).not.toMatch(SECRETS);
    return outcome;
  }
  async function examine(...args) {
    const { code, stdout, output } = await run(...args, "--format", "json");
    expect(code, output).not.toBe(2);
    const { ok, checks } = JSON.parse(stdout);
    expect(code).toBe(ok ? 0 : 1);
    const failed = checks.filter(({ status }) => status === "fail");
    return {
      ok,
      output,
      statuses: checks.map(({ status }) => status).join(" "),
      failures: failed.map(({ check, cause }) => `${check}: ${cause}`),
    };
  }
  const configure = (config) => project.write("Pulumi.dev.yaml", JSON.stringify({ config }));
  return { standIn, project, env: project.env, run, examine, configure };
}

const silentPort = async () => (await listen(() => {})).address;

async function gateway(serve) {
  const served = await serveGateway(serve);
  onTestFinished(served.close);
  return served;
}

describe("a healthy cluster", () => {
  test.for([
    [["--instance-id", "hb-sandbox"], "pass pass pass pass pass pass", /HBase \d+\.\d+\.\d+, according to the server/],
    [
      ["--instance-id", "ld-sandbox"],
      "pass pass pass pass pass pass",
      /Performance-enhanced Edition with cold storage/,
    ],
    [["--instance-id", "ld-lindorm"], "pass pass pass pass pass pass", /Lindorm/],
    [["--zookeeper", zookeeper], "skip skip pass pass pass pass", /none is needed/],
    [["--thrift", thrift], "skip skip pass pass pass skip", /accepted/],
  ] as const)("passes with %j", async ([flags, statuses, words]) => {
    const { examine, standIn } = await clinic();
    expect(await examine(...flags)).toMatchObject({ ok: true, statuses, output: expect.stringMatching(words) });
    expect(standIn.calls.length > 0).toBe(flags[0] === "--instance-id");
    expect(standIn.calls.filter(({ action }) => !/^(Describe|Get)/.test(action))).toEqual([]);
  });

  test("is only read over Thrift, and no file is made", async () => {
    const recorder = await gateway((call, response) => forward(thrift, call, response));
    const { examine, project } = await clinic({ thrift: recorder.url });
    const before = readdirSync(project.dir);
    expect((await examine("--instance-id", "ld-sandbox")).ok).toBe(true);
    expect(recorder.calls).toEqual(["getTableNamesByPattern", "listNamespaceDescriptors"]);
    expect(readdirSync(project.dir)).toEqual(before);
  });

  test("is only read over native RPC", async () => {
    const master = await findMaster({ zookeeper }, 30_000);
    const sent = [];
    const recorder = await listen((socket) => {
      const upstream = connect(master).on("error", () => socket.destroy());
      socket.on("data", (chunk) => sent.push(chunk)).on("close", () => upstream.destroy());
      socket.pipe(upstream).pipe(socket);
    });
    const { address } = await fakeZooKeeper(znodesOf(recorder.port));
    expect((await (await clinic()).examine("--zookeeper", address)).ok).toBe(true);
    // A six-byte preamble and the connection's header come before the calls.
    const [, ...calls] = new FrameReader(1 << 20).push(Buffer.concat(sent).subarray(6));
    const methods = calls.map((call) => RequestHeader.decodeDelimited(Reader.create(call)).method);
    expect(methods).toEqual(["GetClusterStatus", "ListNamespaceDescriptors"]);
  });
});

type Clinic = Awaited<ReturnType<typeof clinic>>;
const ID = "ld-patient";
const standardAt = (standIn, address, whitelist = ["127.0.0.0/8"]) =>
  standIn.instances.set(ID, { ...standardInstance(ID, address), whitelist });

test.for<[string, string, (given: Clinic) => unknown]>([
  [
    "credentials: no-credentials",
    "ALIBABA_CLOUD_ACCESS_KEY_SECRET is not",
    ({ env }) => delete env.ALIBABA_CLOUD_ACCESS_KEY_SECRET,
  ],
  [
    "credentials: key-rejected",
    "SignatureDoesNotMatch",
    ({ env }) => Object.assign(env, { ALIBABA_CLOUD_ACCESS_KEY_SECRET: WRONG }),
  ],
  [
    "instance: api-unreachable",
    "did not judge it",
    async ({ env }) => Object.assign(env, { ALIBABA_CLOUD_ENDPOINT_HBASE: `http://${await closedAddress()}` }),
  ],
  ["instance: missing-right", "allow hbase:DescribeInstance", ({ standIn }) => standIn.denied.add("DescribeInstance")],
  ["instance: no-such-instance", "is in cn-hangzhou", ({ standIn }) => standIn.instances.clear()],
  [
    "instance: unsupported",
    "Serverless",
    ({ standIn }) => standIn.instances.set(ID, otherInstance(ID, "serverlesshbase")),
  ],
  [
    "instance: not-running",
    "LOCKED",
    ({ standIn }) => Object.assign(standIn.instances.get(ID).description, { Status: "LOCKED" }),
  ],
  [
    "endpoint: no-address",
    "no Thrift address on the public",
    ({ configure }) => configure({ "hbase:network": "public" }),
  ],
  [
    "endpoint: thrift-off",
    "LProxy",
    ({ standIn }) => {
      standIn.instances.clear();
      standIn.lindormInstances.set(ID, lindormInstance(ID, thrift, { EnableLProxy: false }));
    },
  ],
  [
    "reachability: thrift-off",
    "connection refused",
    async ({ standIn }) => standIn.instances.set(ID, enhancedInstance(ID, `http://${await closedAddress()}`)),
  ],
  ["reachability: not-in-vpc", "inside vpc-sandbox", async ({ standIn }) => standardAt(standIn, await silentPort())],
  [
    "reachability: not-on-whitelist",
    "add 127.0.0.1 to",
    async ({ standIn }) => standardAt(standIn, await silentPort(), ["10.1.0.0/16"]),
  ],
  [
    "reachability: vpc-or-whitelist",
    "allow hbase:DescribeIpWhitelist",
    async ({ standIn, configure }) => {
      configure({ "hbase:callTimeout": "3s" });
      standIn.instances.set(ID, enhancedInstance(ID, `http://${await silentPort()}`));
      standIn.denied.add("DescribeIpWhitelist");
    },
  ],
  [
    "reachability: wrong-address",
    "a web page",
    async ({ standIn }) => {
      const page = await gateway((_call, response) =>
        response.writeHead(200, { "content-type": "text/html" }).end("<html>"),
      );
      standIn.instances.set(ID, enhancedInstance(ID, page.url));
    },
  ],
  ["login: wrong-login", "refused the login", ({ env }) => Object.assign(env, { HBASE_PASSWORD: WRONG })],
  [
    "login: missing-right",
    "Insufficient permissions",
    async ({ standIn }) => {
      const denial = new Error(`Insufficient permissions for the user with password ${sandboxEnv.HBASE_PASSWORD}`);
      const strict = await gateway((call, response) =>
        call.method === "listNamespaceDescriptors"
          ? response.end(reply(call, denial))
          : forward(thrift, call, response),
      );
      standIn.instances.set(ID, enhancedInstance(ID, strict.url));
    },
  ],
  [
    "login: unsupported",
    "Kerberos",
    async ({ standIn }) => {
      const refusal = new Thrown(
        "org.apache.hadoop.hbase.security.AccessDeniedException",
        "Authentication is required",
      );
      const master = await fakeServer({ GetClusterStatus: () => refusal });
      standardAt(standIn, (await fakeZooKeeper(znodesOf(master.port))).address);
    },
  ],
  [
    "version: mismatch",
    "given as 1.1",
    ({ configure }) => configure({ "hbase:instanceId": ID, "hbase:version": "1.1" }),
  ],
])("finds %s", async ([failure, words, arrange]) => {
  const given = await clinic();
  given.standIn.instances.set(ID, enhancedInstance(ID, thrift));
  await arrange(given);
  // A flag that names the instance would set aside what the stack says of its own.
  const flags = failure.startsWith("version") ? [] : ["--instance-id", ID];
  expect(await given.examine(...flags)).toMatchObject({
    ok: false,
    failures: [failure],
    output: expect.stringContaining(words),
  });
});

test("prints a line a check, with the cause and the way out", async () => {
  const address = await closedAddress();
  const { code, stdout } = await (await clinic()).run("--zookeeper", address);
  expect(code).toBe(1);
  expect(stdout.split("\n").slice(2, 7)).toEqual([
    `pass  endpoint      ZooKeeper at ${address}, as given.`,
    `fail  reachability  cannot reach ZooKeeper at ${address}: connection refused.`,
    "      likely cause: a wrong address, or a stopped server",
    "      help: check the host and the port, and that the cluster runs.",
    "skip  login         an earlier check failed.",
  ]);
});

test("can't run with a login in the URL, and does not repeat it", async () => {
  const outcome = await (await clinic()).run("--thrift", thrift.replace("//", `//root:${WRONG}@`));
  expect(outcome).toMatchObject({ code: 2, stdout: "", output: expect.stringContaining("--thrift is wrong") });
});
