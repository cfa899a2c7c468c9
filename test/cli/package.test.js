const assert = require("node:assert/strict");
const { execSync } = require("node:child_process");
const { once } = require("node:events");
const { cpSync, readdirSync, writeFileSync } = require("node:fs");
const { get } = require("node:https");
const { join } = require("node:path");
const { caseFile, command, ROOT, scratch } = require("../support/command");

describe("the packed package", () => {
  const at = scratch();

  it("holds only what it needs, installs with nothing else, and runs every command", async () => {
    const npm = (words, cwd) => execSync(`npm ${words}`, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
    const [{ filename, files }] = JSON.parse(npm(`pack --json --pack-destination "${at()}"`, ROOT));
    assert.deepEqual(
      new Set(files.map(({ path }) => path.split("/")[0])),
      new Set(["LICENSE", "README.md", "bin", "dist", "package.json"]),
    );
    writeFileSync(at("package.json"), "{}");
    npm(`install --offline --no-audit --no-fund ./${filename}`, at());
    assert.deepEqual(
      readdirSync(at("node_modules")).filter((name) => !name.startsWith(".")),
      ["ctsc"],
    );

    npm("exec --offline -- ctsc template trial.xlsx --example", at());
    cpSync(caseFile("own-plan"), at("own.xlsx"));
    const { json, run, serving } = command(join(at("node_modules"), "ctsc/bin/ctsc.js"));
    const file = at("trial.xlsx");
    assert.equal(json("optimize", file, "--out", file).totalCost, 1454850);
    assert.equal(json("evaluate", at("own.xlsx")).current.centralStock, 583);
    assert.equal(json("simulate", file, "--runs", "100").runsWithUnservedPatient, 0);
    const studies = [["sweep", "--setting", "Kit cost"], ["scenarios"], ["countries"]];
    assert.deepEqual(
      studies.map(([name, ...more]) => json("study", name, file, ...more).points.length),
      [5, 2, 5],
    );
    assert.equal(run("deploy", "https://example.com/ctsc", at("site")).status, 0);
    await serving(async (page, addIn) => {
      assert.equal((await fetch(`${page}highs.wasm`)).headers.get("content-type"), "application/wasm");
      // The server that this test has just started signs its own certificate.
      const [response] = await once(get(`${addIn}/functions.json`, { rejectUnauthorized: false }), "response");
      assert.deepEqual([response.statusCode, response.socket.remoteAddress], [200, "127.0.0.1"]);
      response.destroy();
    });
  });
});
