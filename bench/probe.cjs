// Loaded into each provider process: keeps its peak memory and its count of HBase reads in a file, since Pulumi kills it.
const { writeFileSync } = require("node:fs");
const { Socket } = require("node:net");

if (process.argv[1]?.includes("dynamic-provider")) {
  let descriptorReads = 0;
  const write = Socket.prototype.write;
  Socket.prototype.write = function (chunk, ...rest) {
    if (Buffer.isBuffer(chunk) && chunk.subarray(0, 80).includes("GetTableDescriptors")) descriptorReads++;
    return write.call(this, chunk, ...rest);
  };
  const save = () =>
    writeFileSync(process.env.BENCH_PROBE, JSON.stringify({ descriptorReads, peakKb: process.resourceUsage().maxRSS }));
  setInterval(save, 200).unref();
}
