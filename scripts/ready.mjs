// Installs and builds whatever is missing or out of date, so that each npm script works alone on a fresh clone.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const BUILD_INPUTS = [
  "src",
  "assets",
  "scripts/build",
  "manifest.xml",
  "webpack.config.js",
  "package.json",
  "package-lock.json",
];

function digest(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (statSync(path).isDirectory()) for (const entry of readdirSync(path).sort()) add(join(path, entry));
    else hash.update(path).update(readFileSync(path));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest("hex");
}

/** Runs a command unless its outputs are there and its inputs are as they were the last time. */
function refresh(name, inputs, outputs, command) {
  const stamp = `node_modules/.ctsc-${name}`;
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, "utf8") === digest(inputs)) return;
  if (command) {
    console.error(`Running ${command}`);
    // Its output goes to standard error, which keeps `npm pack --json` and the like readable.
    const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
    if (status !== 0) process.exit(status ?? 1);
  }
  writeFileSync(stamp, digest(inputs));
}

// npm runs "prepare" straight after an install of its own.
const isInstalled = process.env.npm_lifecycle_event === "prepare" && existsSync("node_modules/webpack");
refresh(
  "install",
  ["package-lock.json"],
  [],
  isInstalled ? null : "npm ci --prefix . --no-global --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run",
);
refresh("build", BUILD_INPUTS, ["bin/ctsc.js", "dist/index.html"], "node node_modules/webpack/bin/webpack.js");
chmodSync("bin/ctsc.js", 0o755);
