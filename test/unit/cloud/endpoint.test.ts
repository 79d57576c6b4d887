import { expect, test } from "vitest";
import { defaultHost, hbaseEndpoint, lindormEndpoint, stsEndpoint } from "../../../provider/cloud/endpoint";
import { configOf } from "./support";

test.each([
  ["cn-hangzhou", "hbase.aliyuncs.com"],
  ["cn-guangzhou", "hbase.aliyuncs.com"],
  ["cn-hangzhou-finance", "hbase.aliyuncs.com"],
  ["cn-shenzhen-finance-1", "hbase.aliyuncs.com"],
  ["cn-shenzhen", "hbase.cn-shenzhen.aliyuncs.com"],
  ["ap-southeast-1", "hbase.ap-southeast-1.aliyuncs.com"],
])("%s is served by %s", (region, host) => {
  expect(hbaseEndpoint(configOf({}), region)).toBe(`https://${host}`);
});

test.each(["", "Hangzhou", "cn-hangzhou ", "cn-a.example.test/"])("%j is no region", (region) => {
  expect(() => defaultHost(region)).toThrow("is not a region id");
});

test("config overrides the variable, which overrides the default", () => {
  const env = { ALIBABA_CLOUD_ENDPOINT_HBASE: "http://127.0.0.1:8080/" };
  expect(hbaseEndpoint(configOf({}, env), "cn-beijing")).toBe("http://127.0.0.1:8080");
  expect(hbaseEndpoint(configOf({ "hbase:apiEndpoint": "api.test" }, env), "cn-beijing")).toBe("https://api.test");
});

test.each(["ftp://api.test", "https://me:pw@api.test", "api.test/v1", "two words"])("%s is refused", (value) => {
  const resolve = () => hbaseEndpoint(configOf({ "hbase:apiEndpoint": value }), "cn-beijing");
  expect(resolve).toThrow("hbase:apiEndpoint is not an API endpoint");
  expect(resolve).not.toThrow(value);
});

test.each([
  [{}, "https://hitsdb.cn-beijing.aliyuncs.com"],
  [{ "hbase:apiEndpoint": "hbase-vpc.cn-beijing.aliyuncs.com" }, "https://hitsdb.cn-beijing.aliyuncs.com"],
  [{ "hbase:apiEndpoint": "api.test" }, "https://api.test"],
  [{ "hbase:apiEndpoint": "api.test", "hbase:lindormEndpoint": "lindorm.test" }, "https://lindorm.test"],
])("with %j, Lindorm's API is at %s", (stack, origin) => {
  expect(lindormEndpoint(configOf(stack), "cn-beijing")).toBe(origin);
});

test("the token service is central unless a region is named", () => {
  expect(stsEndpoint(configOf({}))).toBe("https://sts.aliyuncs.com");
  const env = { ALIBABA_CLOUD_STS_REGION: "eu-central-1" };
  expect(stsEndpoint(configOf({}, env))).toBe("https://sts.eu-central-1.aliyuncs.com");
});
