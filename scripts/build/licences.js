const { existsSync, readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Compilation, sources } = require("webpack");

/** Writes licences.txt: the licence of each library that is inside the bundles. */
function licencesPlugin(compiler) {
  compiler.hooks.thisCompilation.tap("licences", (compilation) => {
    const folders = new Set();
    compilation.hooks.finishModules.tap("licences", (modules) => {
      for (const { resource = "" } of modules)
        folders.add(/^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(resource)?.[0]);
    });
    compilation.hooks.processAssets.tap({ name: "licences", stage: Compilation.PROCESS_ASSETS_STAGE_REPORT }, () => {
      const byText = new Map();
      for (const folder of [...folders].filter((found) => found && existsSync(join(found, "package.json"))).sort()) {
        const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
        const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
        const text = file ? readFileSync(join(folder, file), "utf8").trim() : `Licence: ${license}`;
        byText.set(text, [...(byText.get(text) ?? []), name]);
      }
      const parts = [...byText].map(([text, names]) => `${names.join(", ")}\n\n${text}\n`);
      compilation.emitAsset("licences.txt", new sources.RawSource(parts.join(`\n${"=".repeat(80)}\n\n`)));
    });
  });
}

module.exports = { licencesPlugin };
