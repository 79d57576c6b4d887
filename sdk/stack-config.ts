import * as pulumi from "@pulumi/pulumi";
import type { Config } from "../provider/model/config";

export const stackConfig: Config = { get: (key) => pulumi.runtime.getConfig(key), env: process.env };
