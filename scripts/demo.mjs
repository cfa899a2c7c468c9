// Optimizes the example, prints the plan and writes the workbook.
import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";

const FILE = "out/example.xlsx";

mkdirSync("out", { recursive: true });
for (const command of [
  ["template", FILE, "--example", "--force"],
  ["optimize", FILE, "--out", FILE],
]) {
  const { status } = spawnSync(process.execPath, ["bin/ctsc.js", ...command], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
