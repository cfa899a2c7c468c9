// Serves the add-in and the page. Sideloads the add-in where desktop Excel is installed, and elsewhere opens the page.
import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parseNumber } from "office-addin-cli/lib/parse.js";

/** The port that manifest.xml names, and so the only one that can be sideloaded. */
const MANIFEST_PORT = 3000;
const EXCEL_KEY = "HKLM\\SOFTWARE\\Microsoft\\Windows\\CurrentVersion\\App Paths\\excel.exe";

function hasDesktopExcel() {
  if (process.platform === "win32") return spawnSync("reg", ["query", EXCEL_KEY]).status === 0;
  return process.platform === "darwin" && existsSync("/Applications/Microsoft Excel.app");
}

/** Microsoft's sideloading tools are large, so they are fetched only on a machine that can use them. */
function npx(command) {
  return spawnSync(`npx --yes ${command}`, { shell: true, stdio: "inherit" }).status === 0;
}

function openInBrowser(address) {
  const [program, ...options] = { win32: ["explorer"], darwin: ["open"] }[process.platform] ?? ["xdg-open"];
  const opener = spawn(program, [...options, address], { stdio: "ignore", detached: true });
  opener.on("error", () => console.log(`Open ${address} in your browser.`)).unref();
}

const port = parseNumber(process.env.PORT, "PORT must be a number.") ?? MANIFEST_PORT;
const canSideload = port === MANIFEST_PORT && hasDesktopExcel() && npx("office-addin-dev-certs@3 install");

const server = spawn(process.execPath, ["bin/ctsc.js", "serve", "--port", String(port)], {
  stdio: ["ignore", "pipe", "inherit"],
});
server.on("exit", (status) => process.exit(status ?? 0));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => server.kill());
server.stdout.once("data", (addresses) => {
  process.stdout.write(addresses);
  if (canSideload && npx("office-addin-debugging start manifest.xml desktop --no-debug")) return;
  openInBrowser(/http:\S+/.exec(addresses)[0]);
});
