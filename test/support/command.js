const assert = require("node:assert/strict");
const { spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");

const ROOT = join(__dirname, "../..");

/** The built command, or an installed one. */
function command(script = join(ROOT, "bin/ctsc.js")) {
  const run = (...given) => spawnSync(process.execPath, [script, ...given], { encoding: "utf8", maxBuffer: 1 << 28 });
  function json(...given) {
    const { status, stdout, stderr } = run(...given, "--json");
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  }
  /** Serves on free ports while `use` runs, and gives it the page's and the add-in's addresses. */
  async function serving(use) {
    const server = spawn(process.execPath, [script, "serve", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
    try {
      const [printed] = await once(server.stdout, "data");
      await use(...[/http:\S+/, /https:\/\/[^/]+/].map((pattern) => pattern.exec(printed)[0]));
    } finally {
      server.kill();
    }
  }
  return { run, json, serving };
}

/** A folder that lasts for one `describe`. Returns what gives a path in it. */
function scratch() {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "ctsc-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}

const caseFile = (name) => join(ROOT, "test/cases", `${name}.xlsx`);

module.exports = { caseFile, command, ROOT, scratch };
