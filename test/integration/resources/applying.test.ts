import { expect, test } from "vitest";
import { HBaseError } from "../../../provider/hbase/errors";
import { NativeAdmin } from "../../../provider/hbase/native/admin";
import { d, unprotected } from "../../support/arguments";
import { useHBase } from "../../support/hbase";
import { spyOn } from "../../support/spies";

const { oneTable, shell, ns } = useHBase();

test("a TTL that was raised by hand after the checks stops the apply", async () => {
  const t = oneTable();
  await t.up(d({ ttl: "30d" }));
  t.stack.beforeApply = () => t.byHand("NAME => 'd', TTL => 31536000");
  await expect(t.up(d({ ttl: "30d", compression: "GZ" }))).rejects.toThrow("d.ttl:365d->30d loses data");
  expect((await t.live()).families.d).toMatchObject({ TTL: "31536000", COMPRESSION: "NONE" });
  await expect(t.preview(d({ ttl: "30d", compression: "GZ" }))).rejects.toThrow("d.ttl:365d->30d");
});

test("a consent permits the change that it names, and no later one", async () => {
  const t = oneTable();
  await t.up(d({ ttl: "90d" }));
  const allowDataLoss = ["d.ttl:7776000->30 days"];
  await t.up(d({ ttl: "30d" }, { allowDataLoss }));
  await expect(t.up(d({ ttl: "7d" }, { allowDataLoss }))).rejects.toThrow('allowDataLoss: ["d.ttl:30d->7d"]');
  expect((await t.live()).families.d.TTL).toBe("2592000");
});

test("a rename is refused while either side is protected, and replaces the table once neither is", async () => {
  const t = oneTable();
  await t.up(d());
  const renamed = d({}, { ...unprotected, name: `${t.name}2` });
  await expect(t.preview(renamed)).rejects.toThrow("error[deletion-protection]");
  await t.up(d({}, unprotected));
  await expect(t.preview({ ...renamed, deletionProtection: true })).rejects.toThrow("error[deletion-protection]");
  expect(await t.up(renamed)).toEqual({ t: "replace" });
  expect(t.stack.said).toContain(`DROP ${t.name} with all its rows`);
  expect(await t.exists()).toBe(false);
});

test("delete checks the protection itself", async () => {
  const t = oneTable();
  await t.up(d());
  await expect(t.stack.destroy()).rejects.toThrow("it has deletion protection");
  expect((await t.live()).enabled).toBe(true);
});

test("tables adopted by mistake outlive a destroy", async () => {
  const production = oneTable();
  await production.up(d());
  await production.put();
  const { stack: staging } = oneTable();
  await staging.up({ t: d({}, { name: production.name, adopt: true, ...unprotected }) });
  await staging.up({ t: d({}, { name: production.name, ...unprotected }) });
  await staging.destroy();
  expect(await production.rows()).toBe(1);
});

test("a resource renamed with adopt keeps its table", async () => {
  const t = oneTable();
  await t.up(d({}, unprotected));
  await t.put();
  expect(await t.stack.up({ u: d({}, { name: t.name, adopt: true, ...unprotected }) })).toEqual({
    u: "create",
    t: "delete",
  });
  expect(await t.rows()).toBe(1);
});

test("the only family is swapped by adding first", async () => {
  const t = oneTable();
  await t.up(d());
  await t.up({ families: { e: {} }, allowDataLoss: ["drop:d"] });
  expect(t.stack.said).toMatch(/add family e.*alter the table.*drop family d \(LOSES DATA/s);
  expect(Object.keys((await t.live()).families)).toEqual(["e"]);
});

test("versions and minVersions are lowered together", async () => {
  const t = oneTable();
  await t.up(d({ ttl: "1d", versions: 9, minVersions: 5 }));
  await t.up(
    d({ ttl: "1d", versions: 2, minVersions: 1 }, { allowDataLoss: ["d.versions:9->2", "d.minVersions:5->1"] }),
  );
  expect((await t.live()).families.d).toMatchObject({ VERSIONS: "2", MIN_VERSIONS: "1" });
});

test("twenty tables change side by side", async () => {
  const { stack } = oneTable();
  const program = (versions) =>
    Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`many${at}`, d({ versions }, { namespace: ns })]));
  await stack.up(program(1));
  expect(Object.values(await stack.up(program(2)))).toEqual(Array(20).fill("update"));
  for (const name of Object.keys(program(2)))
    expect((await shell.describe(`${ns}:${name}`)).families.d.VERSIONS).toBe("2");
});

test("a large refresh reads ahead, and still tells drift and deletions", async () => {
  const { stack } = oneTable();
  const names = Array.from({ length: 20 }, (_, at) => `ahead${at}`);
  await stack.up(Object.fromEntries(names.map((name) => [name, d({}, { namespace: ns })])));
  await shell.run(`alter '${ns}:ahead18', NAME => 'd', VERSIONS => 2; disable '${ns}:ahead19'; drop '${ns}:ahead19'`);
  const listing = spyOn(NativeAdmin.prototype, "listTableNames");
  expect(await stack.refresh()).toEqual({ ahead18: "update", ahead19: "delete" });
  expect(listing).toHaveBeenCalledOnce();
});

test("a master that is busy with the table is asked again", async () => {
  const t = oneTable();
  await t.up(d());
  const busy = new HBaseError("busy", "another procedure holds the table.", "wait.");
  const alter = spyOn(NativeAdmin.prototype, "modifyFamily").mockRejectedValueOnce(busy).mockRejectedValueOnce(busy);
  await t.up(d({ versions: 2 }));
  expect([alter.mock.calls.length, (await t.live()).families.d.VERSIONS]).toEqual([3, "2"]);
});

test("a missing namespace is named, with the way out", async () => {
  await expect(oneTable().up(d({}, { name: "nowhere:t" }))).rejects.toThrow(
    /nowhere:t: the namespace nowhere does not exist.\n {2}help: declare it/,
  );
});

test("a split policy that the server can't load leaves no table behind", async () => {
  const t = oneTable();
  await expect(t.up(d({}, { splitPolicy: "com.example.Missing" }))).rejects.toThrow("com.example.Missing");
  expect(await t.exists()).toBe(false);
  expect(t.stack.resources.size).toBe(0);
});
